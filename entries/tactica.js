'use strict';

const { MnemonicaAnalyzer } = require('../lib/tactica/analyzer.js');
const { TypesGenerator } = require('../lib/tactica/generator.js');
const { TypeGraphImpl } = require('../lib/tactica/graph.js');
const { TypesWriter } = require('../lib/tactica/writer.js');

module.exports = { MnemonicaAnalyzer, TypeGraphImpl, TypesGenerator, TypesWriter };
