'use strict';

// Preloaded under qemu. The kernel cannot start an arm64 Node by itself, so a test that starts
// `process.execPath` must get the script that starts qemu.

process.execPath = String(process.env.EMULATED_NODE);
