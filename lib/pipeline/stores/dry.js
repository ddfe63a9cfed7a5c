'use strict';

const { Store } = require('./store.js');

/** @import { Row } from '../row.js' */

/** What halts a row at a checkpoint that would have to be called. */
const AT_CHECKPOINT = Symbol('at a checkpoint');

/** The store of `diff`. It writes nothing, and lets no checkpoint be called. */
class DryStore extends Store {
  run = Infinity;
  keepsRows = true;
  keepsHistory = true;
  isDry = true;
  /**
   * For each checkpoint, how many rows or children it would be called for.
   * @type {Map<string, number>}
   */
  calls = new Map();
  /**
   * The rows one of whose children has read a value that was not saved.
   * @type {WeakSet<Row>}
   */
  lacking = new WeakSet();

  /** @type {Store['runOf']} */
  runOf() {
    return { steps: [], isFinishedResume: true };
  }

  /** @type {Store['allowsCheckpoint']} */
  allowsCheckpoint(row, { name }) {
    this.calls.set(name, (this.calls.get(name) ?? 0) + 1);
    row.halt = { cause: AT_CHECKPOINT };
    return false;
  }

  /** @type {Store['settleChild']} */
  settleChild(child) {
    if (child.failure?.details?.isOfGap) this.lacking.add(child.root);
  }
}

module.exports = { AT_CHECKPOINT, DryStore };
