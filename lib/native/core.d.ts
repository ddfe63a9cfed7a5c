/** `#core` and `#journal` of package.json: loads a binary, or throws an error that says why it cannot. */
declare function load<Exports extends object>(): Exports;
export = load;
