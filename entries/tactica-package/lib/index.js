'use strict';

// This name is both an editor plugin, which has to be a function, and the module API.

const api = require('mnemonica/tactica');

/** @type {import('typescript').server.PluginModuleFactory} */
const plugin = (modules) => require('mnemonica/plugin')(modules);

module.exports = plugin;
// Node finds the names that an ES module may import by reading these lines.
module.exports.MnemonicaAnalyzer = api.MnemonicaAnalyzer;
module.exports.TypeGraphImpl = api.TypeGraphImpl;
module.exports.TypesGenerator = api.TypesGenerator;
module.exports.TypesWriter = api.TypesWriter;
