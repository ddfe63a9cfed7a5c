//! A parallel map on threads that end with the call. An addon must leave no pool behind: its
//! threads would outlive the worker that loaded it.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::{panic, thread};

use crate::limits::STACK_BYTES;

/// Below this, starting a thread costs more than it saves.
const ITEMS_PER_THREAD: usize = 16;

/// Maps `items` in order. The calling thread takes part, and each thread has a `State` of its own.
pub fn map<Item: Sync, State: Default, Output: Send>(
    items: &[Item],
    job: impl Fn(&mut State, &Item) -> Output + Sync,
) -> Vec<Output> {
    let next = AtomicUsize::new(0);
    let work = || {
        let (mut state, mut done) = (State::default(), Vec::new());
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(item) = items.get(index) else {
                return done;
            };
            done.push((index, job(&mut state, item)));
        }
    };
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let mut done = thread::scope(|scope| {
        // If the system refuses a thread, the others take its share.
        let spawn = |_| {
            thread::Builder::new()
                .stack_size(STACK_BYTES)
                .spawn_scoped(scope, work)
                .ok()
        };
        let threads: Vec<_> = (1..cores.min(items.len() / ITEMS_PER_THREAD))
            .filter_map(spawn)
            .collect();
        let mut done = work();
        for thread in threads {
            done.extend(
                thread
                    .join()
                    .unwrap_or_else(|payload| panic::resume_unwind(payload)),
            );
        }
        done
    });
    done.sort_unstable_by_key(|&(index, _)| index);
    done.into_iter().map(|(_, output)| output).collect()
}
