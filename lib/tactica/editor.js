'use strict';

// Keeps the output of one tsserver project in step with what the user has typed.

const fs = require('node:fs');
const path = require('node:path');
const { Compiler } = require('./compiler/index.js');
const { DEFAULT_FOLDER, isGeneratedFile } = require('./output.js');
const { formatDiagnostic, runProject } = require('./project.js');

/**
 * If a run takes longer than this, later runs wait for a pause in typing, and never block the
 * editor.
 */
const PROMPT_MS = 250;
const PAUSE_MS = 300;

class EditorProject {
  /** @type {string[]} */
  outputs = [];
  #project;
  #options;
  #isCurrent;
  #compiler;
  #version = '';
  #awaitedVersion = '';
  #lastRunMs = 0;
  /** @type {NodeJS.Timeout | undefined} */
  #timer;

  /**
   * @param {import('typescript').server.PluginCreateInfo} info
   * @param {typeof import('typescript')} typescript the server's own
   * @param {() => boolean} isCurrent false once the project's options no longer ask for this one
   */
  constructor({ project, config, languageService }, typescript, isCurrent) {
    this.#isCurrent = isCurrent;
    this.#project = project;
    this.#options = config;
    const borrowed = { typescript, tsconfig: project.getProjectName() };
    this.#compiler = new Compiler(project.getCurrentDirectory(), borrowed);
    // The service has no program until its plugins are made.
    this.#generate([]);
    this.#compiler.shareFilesWith(languageService);
  }

  /** Updates the types before a question about them is answered, if that is quick. */
  refreshNow() {
    if (this.#lastRunMs < PROMPT_MS) this.#refresh();
    else this.refreshSoon();
  }

  refreshSoon() {
    // Only an edit postpones the run. An editor may send queries without ever pausing.
    const version = this.#project.getProjectVersion();
    if (version === this.#awaitedVersion) return;
    this.#awaitedVersion = version;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#refresh(), PAUSE_MS).unref();
  }

  #refresh() {
    const project = this.#project;
    if (project.isClosed() || !this.#isCurrent()) return;
    if (project.getProjectVersion() === this.#version) return;
    const changed = this.#generate(this.#openSources());
    // The server's own watcher would notice too, but only after this question is answered.
    for (const file of changed) {
      const script = project.projectService.getScriptInfo(file);
      if (script && !script.isScriptOpen()) script.reloadFromFile();
    }
    if (changed.length > 0) {
      project.updateGraph();
      project.refreshDiagnostics();
    }
    this.#version = project.getProjectVersion();
  }

  #openSources() {
    const { projectService } = this.#project;
    return [...projectService.openFiles.keys()].flatMap((key) => {
      const script = projectService.getScriptInfoForPath(key);
      if (!script || !path.isAbsolute(script.fileName) || key.endsWith('.json')) return [];
      const snapshot = script.getSnapshot();
      return [{ file: script.fileName, text: snapshot.getText(0, snapshot.getLength()) }];
    });
  }

  /**
   * Never throws: a failure here must not take the editor's other services with it.
   * @param {import('../native/tactica.js').Source[]} sources
   * @returns {string[]} the files that changed
   */
  #generate(sources) {
    const start = performance.now();
    try {
      const settings = this.#settings();
      const { outputs, changes, diagnostics, count } = runProject({
        ...settings,
        sources,
        compiler: this.#compiler,
      });
      this.outputs = outputs.map(([name]) => path.join(settings.output, name));
      const root = fs.realpathSync.native(settings.root);
      for (const diagnostic of diagnostics) this.#log(formatDiagnostic(diagnostic, root));
      if (this.#options.verbose) this.#log(`${count} types, ${changes.length} files written`);
      return changes.map(({ file }) => file);
    } catch (error) {
      this.#log(error instanceof Error ? error.message : String(error));
      return [];
    } finally {
      this.#lastRunMs = performance.now() - start;
    }
  }

  #settings() {
    const { outputDir = DEFAULT_FOLDER } = this.#options;
    if (typeof outputDir !== 'string') throw new TypeError('the option outputDir must be a string');
    const [include, exclude] = ['include', 'exclude'].map((name) => {
      const globs = [this.#options[name] ?? []].flat();
      if (globs.every((glob) => typeof glob === 'string')) return globs;
      throw new TypeError(`the option ${name} must be a list of strings`);
    });
    const tsconfig = path.resolve(this.#project.getProjectName());
    const root = path.dirname(tsconfig);
    const output = path.resolve(root, outputDir);
    // The plugin has no option for the mode. It updates the files that the command has written.
    const [plain, global] = ['registry.ts', 'index.d.ts'].map((name) =>
      isGeneratedFile(path.join(output, name)),
    );
    return { root, tsconfig, output, include, exclude, modes: { plain: plain || !global, global } };
  }

  /** @param {string} message */
  #log(message) {
    this.#project.projectService.logger.info(`tactica: ${message}`);
  }
}

module.exports = { EditorProject };
