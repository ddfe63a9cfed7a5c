'use strict';

const { piecesOf } = require('./format-1.js');

/** @import { StepOutline } from '../plan.js' */
/** @import { Piece } from './pieces.js' */

const CHILD_ID = /[^/]+\/[^/]*\//g;

/** What a store has of a row: the pieces of its log, and the same for each of its children. */
class StoredLog {
  /** @type {Piece[]} */
  pieces = [];
  /** @type {Map<string, StoredLog>} */
  children = new Map();
  /** Whether the row could not go on when that was last tried. */
  isHeld = false;
  /** Set if its pieces were converted, so that the store must get them all again. */
  isConverted = false;
  /**
   * The id prefixes of the children that must be deleted from the store at the next write.
   * @type {string[]}
   */
  forgotten = [];

  /**
   * @param {Iterable<{ child: string, run: number, piece: any }>} stored oldest first
   * @param {(run: number) => StepOutline[]} stepsOf
   */
  static of(stored, stepsOf) {
    const root = new StoredLog();
    const snapshots = [];
    for (const { child, run, piece } of stored) {
      if (piece.steps) snapshots.push({ snapshot: piece, run, steps: stepsOf(run) });
      else (child.match(CHILD_ID) ?? []).reduce(childIn, root).pieces.push(piece);
    }
    if (snapshots.length > 0) [root.pieces, root.isConverted] = [piecesOf(snapshots), true];
    return root;
  }

  /**
   * @param {{ child: string, run: number, text: string }[]} pieces as a journal has them
   * @param {(run: number) => StepOutline[]} stepsOf
   */
  static ofTexts(pieces, stepsOf) {
    const parsed = pieces.map(({ child, run, text }) => ({ child, run, piece: JSON.parse(text) }));
    return StoredLog.of(parsed, stepsOf);
  }

  /** For each `each` whose children have passed a checkpoint, the run in which one did. */
  stepsWithSpentChildren() {
    /** @type {Map<string, number>} */
    const steps = new Map();
    for (const [id, child] of this.children) {
      const step = id.slice(0, id.indexOf('/'));
      const run = steps.get(step) ?? child.#runOfCheckpoint();
      if (run !== undefined) steps.set(step, run);
    }
    return steps;
  }

  /** @param {(id: string) => boolean} isUnwanted */
  forgetChildren(isUnwanted) {
    for (const id of this.children.keys()) {
      if (!isUnwanted(id)) continue;
      this.children.delete(id);
      this.forgotten.push(id);
    }
  }

  /** @returns {number | undefined} */
  #runOfCheckpoint() {
    let run;
    for (const entry of this.pieces.flatMap(({ entries }) => entries)) {
      run = entry.run ?? run;
      if (entry.checkpoint && !entry.outcome) return run;
    }
    return [...this.stepsWithSpentChildren().values()][0];
  }
}

/**
 * @param {StoredLog} parent
 * @param {string} id
 */
function childIn({ children }, id) {
  if (!children.has(id)) children.set(id, new StoredLog());
  return /** @type {StoredLog} */ (children.get(id));
}

module.exports = { StoredLog };
