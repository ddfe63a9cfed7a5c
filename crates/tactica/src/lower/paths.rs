//! Builds the [`Flow`] of a function while its body is read from top to bottom.

use crate::syntax::{Effect, Flow, Point, Step};

/// A flow with more points is too expensive to search, so its branches count as uncertain.
const MAX_POINTS: usize = 10_000;

/// The point that the code at hand comes after, or nothing if it cannot be reached.
pub type Place = Option<usize>;

/// Where a `return`, `break` or `continue` goes.
#[derive(Clone, PartialEq)]
pub enum Jump {
    Return,
    Break(Option<Box<str>>),
    Continue(Option<Box<str>>),
}

/// How far the building had got at some moment.
#[derive(Clone, Copy)]
pub struct Mark {
    points: usize,
    jumps: usize,
}

pub struct Paths {
    points: Vec<Point>,
    pub at: Place,
    /// The jumps that have not reached their targets yet, each with the point that it leaves.
    jumps: Vec<(Jump, usize)>,
}

impl Paths {
    pub fn new() -> Self {
        let start = Point {
            step: Step::Start,
            from: Vec::new(),
        };
        Self {
            points: vec![start],
            at: Some(0),
            jumps: Vec::new(),
        }
    }

    pub fn mark(&self) -> Mark {
        Mark {
            points: self.points.len(),
            jumps: self.jumps.len(),
        }
    }

    /// Goes on to a new point, and gives it.
    pub fn pass(&mut self, step: Step) -> Place {
        self.at = self.at.map(|from| self.add(step, vec![from]));
        self.at
    }

    fn add(&mut self, step: Step, from: Vec<usize>) -> usize {
        self.points.push(Point { step, from });
        self.points.len() - 1
    }

    /// The place where the paths from all of these meet.
    pub fn join(&mut self, places: impl IntoIterator<Item = Place>) -> Place {
        let mut from: Vec<usize> = places.into_iter().flatten().collect();
        from.dedup();
        match from[..] {
            [] => None,
            [only] => Some(only),
            _ => Some(self.add(Step::Join, from)),
        }
    }

    /// Lets the code that follows be reached from `other` too.
    pub fn merge(&mut self, other: Place) {
        self.at = self.join([self.at, other]);
    }

    /// Ends the path at hand by going back to the head of a loop.
    pub fn repeat(&mut self, head: Place) {
        if let (Some(head), Some(end)) = (head, self.at.take()) {
            self.points[head].from.push(end);
        }
    }

    pub fn jump(&mut self, jump: Jump) {
        self.jumps.extend(self.at.take().map(|from| (jump, from)));
    }

    pub fn has_jumps(&self, since: Mark) -> bool {
        self.jumps.len() > since.jumps
    }

    /// Makes the jumps since `since` that pass `test` arrive at the current place.
    pub fn land(&mut self, since: Mark, test: impl Fn(&Jump) -> bool) {
        let landed = (self.jumps).extract_if(since.jumps.., |(jump, _)| test(jump));
        let places: Vec<Place> = landed.map(|(_, from)| Some(from)).collect();
        self.at = self.join(places.into_iter().chain([self.at]));
    }

    /// The place that an exception leaves from, if it is thrown between `before` and now.
    pub fn thrown(&mut self, before: Place, since: Mark) -> Place {
        let within = (since.points..self.points.len()).map(Some);
        self.join([before].into_iter().chain(within))
    }

    /// Starts a `finally` block. It may be reached by jumps alone, so it always gets a point.
    pub fn start_finally(&mut self) -> Mark {
        let mark = self.mark();
        self.at = Some(self.add(Step::Join, Vec::from_iter(self.at)));
        mark
    }

    /// Ends the `finally` block that started at `block`, of the `try` that started at `attempt`.
    /// Each other way out of the `try` gets its own copy of the block, so that the paths stay apart.
    pub fn end_finally(&mut self, attempt: Mark, block: Mark, thrown: Place) {
        let (entry, originals) = (block.points, self.points[block.points..].to_vec());
        let own_jumps = self.jumps[block.jumps..].to_vec();
        let delayed = self.jumps.drain(attempt.jumps..block.jumps);
        let mut ways: Vec<_> = delayed.map(|(jump, from)| (Some(jump), from)).collect();
        // An exception goes on after the block, unless that jumps.
        ways.extend(
            thrown
                .filter(|_| !own_jumps.is_empty())
                .map(|from| (None, from)),
        );
        for (jump, origin) in ways {
            if self.points.len() > MAX_POINTS {
                // Too many points: add a path that skips everything, so that no effect is certain.
                self.jumps.push((Jump::Return, 0));
                break;
            }
            let shift = self.points.len() - entry;
            for Point { step, from } in &originals {
                self.add(step.clone(), from.iter().map(|it| it + shift).collect());
            }
            self.points[entry + shift].from = vec![origin];
            let leaving = own_jumps.iter().cloned().chain(jump.zip(self.at));
            (self.jumps).extend(leaving.map(|(jump, from)| (jump, from + shift)));
        }
        self.at = self.at.filter(|_| !originals[0].from.is_empty());
    }

    /// Marks the effects that lie on every path. Returns the flow if some effect does not.
    pub fn finish(mut self, effects: &mut [Effect]) -> Option<Flow> {
        let returns = self.jumps.iter().map(|&(_, from)| from);
        self.add(Step::Join, returns.chain(self.at).collect());
        let mut earliest_origin = usize::MAX;
        for (index, Point { step, from }) in self.points.iter().enumerate().rev() {
            if let Step::Effect(effect) = *step {
                effects[effect].is_unconditional |= earliest_origin >= index;
            }
            earliest_origin = from.iter().copied().fold(earliest_origin, usize::min);
        }
        let is_needed = effects.iter().any(|effect| !effect.is_unconditional);
        (is_needed && self.points.len() <= MAX_POINTS).then_some(Flow(self.points))
    }
}
