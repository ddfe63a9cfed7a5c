'use strict';

// Watches folders one by one: that works on every platform and Node version, and leaves out
// node_modules, which a recursive watch would crawl.

const fs = require('node:fs');
const path = require('node:path');

/** An editor's save or a branch switch is a burst of events, which should cause one run. */
const QUIET_MS = 40;

const INPUT = /\.([cm]?[jt]s|[jt]sx|json)$/;

/**
 * @param {object} task
 * @param {string[]} task.folders
 * @param {string} task.output the folder that `runAgain` writes to
 * @param {() => string[]} task.runAgain gives the folders to watch from then on
 * @param {(error: unknown) => void} task.onError
 */
function watch({ folders, output, runAgain, onError }) {
  /** @type {Map<string, fs.FSWatcher>} */
  const watchers = new Map();
  /** @type {Set<string>} of the watches that have failed, so that each cause is reported once */
  const errorCodes = new Set();
  /** @type {NodeJS.Timeout | undefined} */
  let timer;

  function schedule() {
    clearTimeout(timer);
    timer = setTimeout(() => {
      try {
        follow(runAgain());
      } catch (error) {
        onError(error);
      }
    }, QUIET_MS);
  }

  /** @param {string} folder */
  function forget(folder) {
    watchers.get(folder)?.close();
    return watchers.delete(folder);
  }

  /**
   * @param {string} folder
   * @param {string} event
   * @param {string | null} name
   */
  function notice(folder, event, name) {
    if (name === null || INPUT.test(name)) return schedule();
    if (event !== 'rename') return;
    const changed = path.join(folder, name);
    // A watcher stays with its folder when that is moved or deleted, so it has to be replaced.
    const moved = watchers.has(changed) ? [...watchers.keys()] : [];
    moved.filter((watched) => (watched + path.sep).startsWith(changed + path.sep)).forEach(forget);
    if (moved.length > 0 || changed === output || isFolder(changed)) schedule();
  }

  /** @param {string[]} wanted */
  function follow(wanted) {
    const kept = new Set(wanted);
    for (const folder of watchers.keys()) if (!kept.has(folder)) forget(folder);
    wanted.filter((folder) => !watchers.has(folder) && isFolder(folder)).forEach(start);
  }

  /** @param {string} folder */
  function start(folder) {
    try {
      const watcher = fs.watch(folder, (event, name) => notice(folder, event, name));
      watcher.on('error', () => forget(folder) && schedule());
      watchers.set(folder, watcher);
      // The folder may have changed between the run and the start of this watcher.
      schedule();
    } catch (error) {
      // Retry this folder after each run, but do not start a run because of it.
      const { code = '', message } = /** @type {NodeJS.ErrnoException} */ (error);
      if (code !== 'ENOENT' && !errorCodes.has(code)) onError(`changes may be missed: ${message}`);
      errorCodes.add(code);
    }
  }

  follow(folders);
}

/** @param {string} place */
function isFolder(place) {
  return fs.existsSync(place) && fs.statSync(place, { throwIfNoEntry: false })?.isDirectory();
}

module.exports = { watch };
