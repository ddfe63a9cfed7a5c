//! Has cargo compile this crate again whenever napi's command needs its declarations.

fn main() {
    napi_build::setup();
}
