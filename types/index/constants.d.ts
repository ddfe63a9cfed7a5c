/** The key of a collection's or a namespace's options. */
export declare const SymbolConfig: unique symbol;
/** The key under which a type's `subtypes` map holds that type. */
export declare const SymbolParentType: unique symbol;
/** The key under which the library's own constructors hold their titles. */
export declare const SymbolConstructorName: unique symbol;
/** The key that marks the default collection. */
export declare const SymbolDefaultTypesCollection: unique symbol;
/** The name of the default namespace. */
export declare const SymbolDefaultNamespace: unique symbol;

/** The library's name, which no type may take. */
export declare const MNEMONICA = 'Mnemonica';
/** The name of the base of every chain, which no type may take. */
export declare const MNEMOSYNE = 'Mnemosyne';
