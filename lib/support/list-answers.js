'use strict';

const { Room } = require('./room.js');
const { isSameList } = require('./values.js');

/** @typedef {any[]} Question a list of primitives, and of lists of them */
/** @typedef {number | 'length'} Position */

/** The key of a branch for an element that is a list, when the branch does not look inside it. */
const LIST = Symbol('list');

/**
 * A node of the tree: a leaf with a question and its answer, or a branch that reads one element.
 * @template T
 */
class Node {
  /** @type {Map<unknown, Node<T>> | undefined} */
  branches = undefined;
  /** @type {Position} */
  outer = 0;
  /** @type {Position | undefined} */
  inner = undefined;

  /**
   * @param {Question} question
   * @param {T} answer
   */
  constructor(question, answer) {
    this.question = question;
    this.answer = answer;
  }

  /**
   * The element of `question` that decides which branch to take.
   * @param {Question} question
   */
  elementOf(question) {
    const part = question[this.outer];
    if (!Array.isArray(part)) return part;
    return this.inner === undefined ? LIST : part[this.inner];
  }

  /**
   * Turns a leaf into a branch at the first place where its question differs from `other`.
   * @param {Question} other
   */
  split(other) {
    const { question } = this;
    const outer = firstDifference(question, other);
    const [mine, theirs] = [question[outer], other[outer]];
    this.outer = outer;
    if (Array.isArray(mine) && Array.isArray(theirs)) this.inner = firstDifference(mine, theirs);
    return (this.branches = new Map().set(
      this.elementOf(question),
      new Node(question, this.answer),
    ));
  }
}

/**
 * @param {Question} known
 * @param {Question} other
 * @returns {Position}
 */
function firstDifference(known, other) {
  if (known.length !== other.length) return 'length';
  return known.findIndex((element, i) => !isSameList([element], [other[i]]));
}

/**
 * Remembers what Rust answered about lists, such as the keys of a chain. It is a decision tree that
 * looks only at the places where its questions differ, so a search takes a few steps and one
 * comparison, however many answers there are.
 * @template T
 */
class ListAnswers {
  /** @type {Node<T> | undefined} */
  #root = undefined;
  #room;

  /** @param {number} capacity how many elements its questions may have in all */
  constructor(capacity) {
    this.#room = new Room(capacity, () => (this.#root = undefined));
  }

  /** @param {Question} question */
  get(question) {
    let node = this.#root;
    while (node?.branches !== undefined) node = node.branches.get(node.elementOf(question));
    return node !== undefined && isSameList(node.question, question) ? node.answer : undefined;
  }

  /**
   * @param {Question} question which is kept, and must not change
   * @param {T} answer
   */
  remember(question, answer) {
    const elements = question.reduce(
      (sum, part) => sum + (Array.isArray(part) ? part.length : 0),
      question.length,
    );
    if (!this.#room.admits(elements)) return answer;
    const leaf = new Node(question, answer);
    let node = (this.#root ??= leaf);
    while (node.branches !== undefined || !isSameList(node.question, question)) {
      const branches = node.branches ?? node.split(question);
      const element = node.elementOf(question);
      if (!branches.has(element)) branches.set(element, leaf);
      node = branches.get(element);
    }
    return answer;
  }
}

module.exports = { ListAnswers };
