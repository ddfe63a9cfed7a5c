'use strict';

// The line that the switching guide gives to users of 1.x.
const { defaultTypes, SymbolConfig } = require('mnemonica');

defaultTypes[SymbolConfig].instanceMethods = false;
