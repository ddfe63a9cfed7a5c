//! Sets the linker flags that a Node addon needs, natively or as WebAssembly.

fn main() {
    napi_build::setup();
    if std::env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|family| family == "wasm") {
        // emnapi supplies Node-API and calls back through the table. The glue resets the stack
        // pointer after a trap.
        for flag in [
            "--import-undefined",
            "--export-table",
            "--export=__stack_pointer",
        ] {
            println!("cargo::rustc-link-arg={flag}");
        }
    }
}
