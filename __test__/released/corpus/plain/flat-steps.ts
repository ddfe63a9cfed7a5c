// Classes of a flat collection that delete a field.

import { apply, bind, call, decorate, FlatStep, registerHook } from 'mnemonica';
import type { DecoratedClass } from 'mnemonica';

type Form = { mail: string; pin: string };
declare const form: Form;

@decorate()
class Safe extends FlatStep<Form, 'pin'> {
  digits = 4;
}

export const kept: { mail: string; digits: number } = call(form, Safe);
// @ts-expect-error it is gone
void call(form, Safe).pin;
// @ts-expect-error it is gone
void apply(form, Safe).pin;
// @ts-expect-error it is gone
void bind(form, Safe)().pin;
// @ts-expect-error it is gone
registerHook(Safe, 'postCreation', ({ inheritedInstance }) => inheritedInstance.pin);

const SafeType = Safe as DecoratedClass<typeof Safe, 'flat'>;
// @ts-expect-error it is gone
SafeType.registerHook('postCreation', ({ inheritedInstance }) => inheritedInstance.pin);
// @ts-expect-error it is gone
void SafeType.call(form).pin;
