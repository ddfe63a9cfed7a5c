/** The key of a collection's or a namespace's options. */
export declare const SymbolConfig: unique symbol;
/** The key of a subtype's parent type. */
export declare const SymbolParentType: unique symbol;
/** The key of a type's name, on its constructor. */
export declare const SymbolConstructorName: unique symbol;
/** The key that marks the default collection. */
export declare const SymbolDefaultTypesCollection: unique symbol;
/** The name of the default namespace. */
export declare const SymbolDefaultNamespace: unique symbol;

/** The library's name, which no type may take. */
export declare const MNEMONICA: 'Mnemonica';
/** The name of the base of every chain, which no type may take. */
export declare const MNEMOSYNE: 'Mnemosyne';
