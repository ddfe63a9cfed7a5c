'use strict';

// The tsserver plugin. tsserver ignores `exports`, so this must be a real file at the top.

const { EditorProject } = require('./lib/tactica/editor.js');

/** The questions whose answers must reflect the last keystroke. */
const URGENT = /** @type {const} */ ([
  'getCompletionsAtPosition',
  'getDefinitionAndBoundSpan',
  'getQuickInfoAtPosition',
  'getSemanticDiagnostics',
  'getSignatureHelpItems',
]);

/**
 * tsserver calls this anew whenever it reloads a project's options. It then drops the earlier
 * module from the project's list without a word, and leaves that one's language service in place.
 * @type {import('typescript').server.PluginModuleFactory}
 */
module.exports = ({ typescript }) => {
  /** @type {EditorProject | undefined} */
  let editorProject;

  /** @type {import('typescript').server.PluginModule} */
  const plugin = {
    create(info) {
      const { project, languageService } = info;
      if (project.projectKind !== typescript.server.ProjectKind.Configured) return languageService;
      /** @type {() => { module: unknown }[]} the list is missing from TypeScript's declarations */
      const enabled = () => Reflect.get(project, 'plugins');
      editorProject = new EditorProject(info, typescript, () =>
        enabled().some((it) => it.module === plugin),
      );
      const refreshing = URGENT.map((method) => [
        method,
        (/** @type {unknown[]} */ ...args) => {
          editorProject?.refreshNow();
          return Reflect.apply(languageService[method], languageService, args);
        },
      ]);
      return { ...languageService, ...Object.fromEntries(refreshing) };
    },

    // This adds the output to the project. It is also called after every change to the project.
    getExternalFiles() {
      editorProject?.refreshSoon();
      return editorProject?.outputs.map(typescript.server.toNormalizedPath) ?? [];
    },
  };
  return plugin;
};
