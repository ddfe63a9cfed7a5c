import {
  createNamespace,
  createTypesCollection,
  defaultNamespace,
  defaultTypes,
  define,
  defineStackCleaner,
  errors,
  namespaces,
  registerHook,
  SymbolConfig,
  SymbolDefaultNamespace,
} from 'mnemonica';
import type { hook, MnemonicaError, Namespace, TypeDef, TypesCollection } from 'mnemonica';
import { exact } from './exact.js';

const Job = define('Job', async function (this: { id: number }, id: number) {
  return this;
});

Job.registerHook('preCreation', (data) => {
  exact<[id: number]>()(data.args);
  exact<[id: number]>()(data.argumentsOfTypeModificator);
  exact<TypeDef>()(data.type);
  // @ts-expect-error there is no instance yet
  void data.inheritedInstance;
});
Job.registerHook('postCreation', (data) => {
  exact<number>()(data.inheritedInstance.id);
  data.throwModificationError(new Error());
});
Job.registerHook('creationError', (data) => {
  exact<string>()(data.inheritedInstance.message);
  return true;
});
registerHook(Job, 'postCreation', (data) => exact<number>()(data.inheritedInstance.id));
// @ts-expect-error no such phase
Job.registerHook('created', () => {});

const anyPhase: hook = (data) => void data.TypeName;
for (const phase of ['preCreation', 'postCreation', 'creationError'] as const) {
  Job.registerHook(phase, anyPhase);
  defaultTypes.registerHook(phase, anyPhase);
  defaultNamespace.registerHook(phase, anyPhase);
}
defaultTypes.registerHook('postCreation', (data) => data.inheritedInstance.constructor.name);
defaultTypes.registerFlowChecker((check) => exact<Set<unknown>>()(check.invocationResults));

defaultTypes[SymbolConfig].blockErrors = false;
// @ts-expect-error no such option
defaultTypes[SymbolConfig].blockError = false;
exact<string[]>()([...defaultTypes.subtypes.keys()]);
exact<Namespace | undefined>()(namespaces.get(SymbolDefaultNamespace));
exact<TypesCollection<'local'>>()(createTypesCollection(createNamespace('jobs')));
exact<TypesCollection<'local'>>()(createTypesCollection({ isolatePrototypes: true }));

defineStackCleaner(/node_modules/);
export function explain(thrown: unknown) {
  if (thrown instanceof errors.ALREADY_DECLARED) exact<MnemonicaError>()(thrown);
}
