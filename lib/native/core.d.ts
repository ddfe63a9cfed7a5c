/** `#core` of package.json: loads the Rust core, or throws an error that says why it cannot. */
declare function loadCore(): object;
export = loadCore;
