import { strFromU8 } from 'fflate';

/**
 * The exports of `src/binding/wasm.rs` and of the linker that are used here.
 * @typedef {object} Exports
 * @property {WebAssembly.Memory} memory
 * @property {WebAssembly.Table} __indirect_function_table
 * @property {WebAssembly.Global} __stack_pointer
 * @property {() => void} report_panics
 */

/**
 * WebAssembly cannot unwind, so a panic is a trap that says only "unreachable", and that leaves
 * Rust's stack pointer where it was. This makes it the Error that the addon throws, and keeps the
 * instance usable.
 */
class Traps {
  /** @type {WebAssembly.Memory | undefined} */
  #memory;
  /** @type {string | undefined} */
  #panic;

  imports = {
    /**
     * @param {number} address
     * @param {number} length
     */
    panicked: (address, length) => {
      const { buffer } = /** @type {WebAssembly.Memory} */ (this.#memory);
      this.#panic = strFromU8(new Uint8Array(buffer, address >>> 0, length));
    },
  };

  /**
   * emnapi takes every function that it calls from the module's table, so wrapping them there
   * covers each export, method and finalizer.
   * @param {WebAssembly.Instance} instance
   */
  guard(instance) {
    const exported = /** @type {Exports} */ (instance.exports);
    const { __indirect_function_table: table, __stack_pointer: stackPointer } = exported;
    const emptyStack = stackPointer.value;
    let depth = 0;
    let isStackLost = false;

    const get = table.get.bind(table);
    table.get = (index) => {
      const callback = get(index);
      // No callback of Node-API has more than four parameters.
      return (
        /** @type {number} */ a,
        /** @type {number} */ b,
        /** @type {number} */ c,
        /** @type {number} */ d,
      ) => {
        // An inner call's loss is made good when the outer one returns. It is not mended in the
        // `catch`, where an overflow of JavaScript's stack may leave no room for it.
        if (isStackLost && depth === 0) {
          stackPointer.value = emptyStack;
          isStackLost = false;
        }
        depth++;
        try {
          return callback(a, b, c, d);
        } catch (thrown) {
          isStackLost = true;
          const message = this.#panic;
          this.#panic = undefined;
          throw message === undefined ? thrown : new Error(message, { cause: thrown });
        } finally {
          depth--;
        }
      };
    };
    this.#memory = exported.memory;
    exported.report_panics();
  }
}

export { Traps };
