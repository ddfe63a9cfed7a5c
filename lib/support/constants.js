'use strict';

module.exports = {
  MNEMONICA: 'Mnemonica',
  MNEMOSYNE: 'Mnemosyne',
  TYPE_TITLE_PREFIX: 'modificator of : ',
  SymbolParentType: Symbol('Parent of this SubType Collection'),
  SymbolConstructorName: Symbol('Defined Constructor Name'),
  SymbolDefaultTypesCollection: Symbol('default Mnemonica types collection'),
  SymbolDefaultNamespace: Symbol('default Mnemonica namespace'),
  SymbolConfig: Symbol('Mnemonica Config Data'),
};
