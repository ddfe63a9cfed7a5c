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

/** @type {WeakMap<import('typescript').server.Project, EditorProject>} */
const projects = new WeakMap();

/** @type {import('typescript').server.PluginModuleFactory} */
module.exports = ({ typescript }) => ({
  create(info) {
    const { project, languageService } = info;
    if (project.projectKind !== typescript.server.ProjectKind.Configured) return languageService;
    const editorProject = new EditorProject(info);
    projects.set(project, editorProject);
    const refreshing = URGENT.map((method) => [
      method,
      (/** @type {unknown[]} */ ...args) => {
        editorProject.refreshNow();
        return Reflect.apply(languageService[method], languageService, args);
      },
    ]);
    return { ...languageService, ...Object.fromEntries(refreshing) };
  },

  // This adds the output to the project. It is also called after every change to the project.
  getExternalFiles(project) {
    const editorProject = projects.get(project);
    editorProject?.refreshSoon();
    return editorProject?.outputs.map(typescript.server.toNormalizedPath) ?? [];
  },
});
