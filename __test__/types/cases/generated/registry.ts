// A registry in the shape that tactica writes.

import { define, defaultTypes, lookup, lookupTyped, mnemonica } from 'mnemonica';
import type { AsyncChain, MnemonicaInstance, Proto, TypeClass, TypeConstructor } from 'mnemonica';
import { exact } from './exact.js';

export type Form = {
  mail: string;
  Safe: TypeConstructor<Form_Safe, [salt: number]>;
} & MnemonicaInstance;
export type Form_Safe = Proto<Form, { hash: string }>;

declare module 'mnemonica' {
  interface TypeRegistry {
    Form: new (mail: string) => Form;
    'Form.Safe': new (salt: number) => Form_Safe;
    Upload: new () => AsyncChain<Form>;
    Note: TypeConstructor<{ text: string }>;
    Box: new <T>(value: T) => { value: T };
  }
}

exact<Form>()(new (lookupTyped('Form'))('a'));
exact<Form_Safe>()(new (lookup('Form.Safe'))(1));
exact<Form_Safe>()(new (lookup('Form').lookup('Safe'))(1));
exact<Form_Safe>()(new (defaultTypes.lookup('Form.Safe'))(1));
exact<Form>()(new (mnemonica.lookup('Form'))('a'));
exact<{ value: Date }>()(new (lookupTyped('Box'))(new Date()));
exact<TypeClass | undefined>()(lookup('Unknown'));
// @ts-expect-error no such path
lookupTyped('Unknown');
// @ts-expect-error the mail is a string
new (lookupTyped('Form'))(1);

// What is looked up is a whole type.
export const types: TypeClass[] = [lookupTyped('Form'), lookup('Note')];
lookup('Form').registerHook('postCreation', (data) => exact<Form>()(data.inheritedInstance));
export const Signed = lookup('Form').define('Signed', function (this: { by: string }) {});
exact<{ mail: string; by: string }>()(new Signed().extract());

// The top-level `define` gives the registry's instances, and so their subtypes.
export const FormType = define('Form', function (mail: string) {
  this.mail = mail;
});
exact<Form>()(new FormType('a'));
exact<{ mail: string; hash: string }>()(new FormType('a').Safe(1).extract());
define('Form.Safe.Stored', function () {
  exact<string>()(this.hash);
});
exact<AsyncChain<Form>>()(new (define('Upload', async function () {}))());
exact<{ text: string } & MnemonicaInstance>()(new (define('Note'))());

// A chain that starts on `mnemonica` keeps its own types.
exact<{ own: 1 } & MnemonicaInstance>()(
  new (mnemonica.define('Form', function (this: { own: 1 }) {}))(),
);
