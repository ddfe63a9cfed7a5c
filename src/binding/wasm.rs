//! What the WebAssembly build exports besides the addon's functions. `scripts/wasm/glue` is the
//! other side.

use std::alloc::{self, Layout};
use std::ptr;

/// The room before each block of [`malloc`], which holds its layout and keeps it aligned as in C.
const HEADER: usize = 16;

#[link(wasm_import_module = "mnemonica")]
unsafe extern "C" {
    /// Tells the glue why the trap that follows happens.
    fn panicked(message: *const u8, length: usize);
}

/// This target cannot unwind, so a panic ends in a trap, which carries no message of its own.
#[unsafe(no_mangle)]
extern "C" fn report_panics() {
    std::panic::set_hook(Box::new(|panic| {
        let message = panic
            .payload_as_str()
            .unwrap_or("a panic without a message");
        // SAFETY: the pointer and the length describe `message`, which the glue copies.
        unsafe { panicked(message.as_ptr(), message.len()) };
    }));
}

/// C's `malloc`, which emnapi needs and this target lacks.
#[unsafe(no_mangle)]
extern "C" fn malloc(size: usize) -> *mut u8 {
    let Ok(layout) = Layout::from_size_align(size.saturating_add(HEADER), HEADER) else {
        return ptr::null_mut();
    };
    // SAFETY: the layout is not empty, and a block of it has room and alignment for the header.
    unsafe {
        let block = alloc::alloc(layout);
        if block.is_null() {
            return block;
        }
        block.cast::<Layout>().write(layout);
        block.add(HEADER)
    }
}

/// C's `free`.
///
/// # Safety
///
/// `data` is null, or came from [`malloc`] and has not been freed.
#[unsafe(no_mangle)]
unsafe extern "C" fn free(data: *mut u8) {
    if data.is_null() {
        return;
    }
    // SAFETY: `malloc` wrote the block's layout into its header.
    unsafe {
        let block = data.sub(HEADER);
        alloc::dealloc(block, block.cast::<Layout>().read());
    }
}
