'use strict';

const api = require('./functions.js');
const constants = require('../support/constants.js');
const { ErrorMessages, errors } = require('../errors/classes.js');
const { FlatStep } = require('../builders/flat/flat-step.js');
const { getProps, setProps } = require('../model/props.js');
const collections = require('./collection.js');
const { isClass } = require('../native/functions.js');
const namespaces = require('./namespace.js');
const { utils } = require('./utils.js');

// One assignment for each name: that is how Node finds the named exports of a CommonJS module.
Object.defineProperty(exports, '__esModule', { value: true });

exports.define = api.define;
exports.lazy = api.lazy;
exports.decorate = api.decorate;
exports.lookup = api.lookup;
exports.lookupTyped = api.lookup;
exports.apply = api.apply;
exports.call = api.call;
exports.bind = api.bind;
exports.registerHook = api.registerHook;
exports.getProps = getProps;
exports.setProps = setProps;
exports.utils = utils;
exports.FlatStep = FlatStep;

exports.createTypesCollection = collections.createTypesCollection;
exports.defaultTypes = collections.defaultCollection.publicObject;
exports.defaultCollection = collections.defaultCollection.subtypes;
exports.createNamespace = namespaces.createNamespace;
exports.defaultNamespace = namespaces.defaultNamespace.publicObject;
exports.namespaces = namespaces.namespaces;

exports.errors = errors;
exports.ErrorMessages = ErrorMessages;
exports.defineStackCleaner = api.defineStackCleaner;

exports.MNEMONICA = constants.MNEMONICA;
exports.MNEMOSYNE = constants.MNEMOSYNE;
exports.TYPE_TITLE_PREFIX = constants.TYPE_TITLE_PREFIX;
exports.SymbolConfig = constants.SymbolConfig;
exports.SymbolConstructorName = constants.SymbolConstructorName;
exports.SymbolDefaultNamespace = constants.SymbolDefaultNamespace;
exports.SymbolDefaultTypesCollection = constants.SymbolDefaultTypesCollection;
exports.SymbolParentType = constants.SymbolParentType;

// The original exports these without documenting them, and programs have come to use them.
exports.isClass = isClass;
exports.findSubTypeFromParent = api.findSubTypeFromParent;
exports._define = api.define;
exports._lazy = api.lazy;
exports._lookup = api.lookupInSubtypes;

/**
 * The whole API as one object, on which chains of `define` start.
 * @type {object}
 */
exports.mnemonica = {
  ...exports,
  defaultOptions: Object.freeze({ ...namespaces.defaultNamespace.options }),
};
