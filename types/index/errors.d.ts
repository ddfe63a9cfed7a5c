import type { Parsed } from './parsed.js';

/** An error that the library throws. */
export interface MnemonicaError extends Error {
  /** The stack before any cleaner was applied to it. */
  readonly BaseStack: string;
}

/** One of the library's error classes. */
export interface MnemonicaErrorConstructor {
  new (detail?: string, stack?: string | string[]): MnemonicaError;
  readonly prototype: MnemonicaError;
}

/** An error that carries the instance that it was made from. */
export interface MnemonicaException extends Error {
  /** The stack of the error that was wrapped. */
  readonly BaseStack: string;
  /** The error that was wrapped. */
  readonly originalError: Error;
  /** Where the exception came from. */
  readonly exceptionReason: Record<string, unknown>;
  readonly instance: object;
  /** The arguments that followed the error. */
  readonly args: unknown[];
  /** The instance's fields, as a plain object. */
  extract(): Record<string, unknown>;
  /** The instance's place in its chain. */
  parse(): Parsed<object>;
}

/** The library's error classes. */
export declare const errors: {
  /** The class that all the others extend. */
  readonly BASE_MNEMONICA_ERROR: MnemonicaErrorConstructor;
  /** A failure that no other class describes. */
  readonly BASE_ERROR_MESSAGE: MnemonicaErrorConstructor;
  /** A definition is malformed, or its parent does not exist. */
  readonly WRONG_TYPE_DEFINITION: MnemonicaErrorConstructor;
  /** A utility was given something that is not an instance. */
  readonly WRONG_INSTANCE_INVOCATION: MnemonicaErrorConstructor;
  /** A type was built on the wrong parent, or its handler returned the wrong thing. */
  readonly WRONG_MODIFICATION_PATTERN: MnemonicaErrorConstructor;
  /** The name is taken. */
  readonly ALREADY_DECLARED: MnemonicaErrorConstructor;
  readonly TYPENAME_MUST_BE_A_STRING: MnemonicaErrorConstructor;
  readonly HANDLER_MUST_BE_A_FUNCTION: MnemonicaErrorConstructor;
  readonly WRONG_ARGUMENTS_USED: MnemonicaErrorConstructor;
  /** The phase is not one of the three. */
  readonly WRONG_HOOK_TYPE: MnemonicaErrorConstructor;
  readonly MISSING_HOOK_CALLBACK: MnemonicaErrorConstructor;
  /** A flow checker is not a function. */
  readonly MISSING_CALLBACK_ARGUMENT: MnemonicaErrorConstructor;
  /** Never thrown: a second flow checker replaces the first. */
  readonly FLOW_CHECKER_REDEFINITION: MnemonicaErrorConstructor;
  readonly OPTIONS_ERROR: MnemonicaErrorConstructor;
  /** A stack cleaner is not a regular expression. */
  readonly WRONG_STACK_CLEANER: MnemonicaErrorConstructor;
  /** @deprecated There is no such class. This is for a name that is computed: `errors[name]`. */
  readonly [name: string]: MnemonicaErrorConstructor;
};

/** Drops the lines that match `pattern` from the stacks that the library writes. */
export declare function defineStackCleaner(pattern: RegExp): void;
