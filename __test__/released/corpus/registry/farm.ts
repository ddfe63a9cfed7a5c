// A registry that is bridged from a chain of definitions.

import { mnemonica, type RegistryOf } from 'mnemonica';

const Chain = mnemonica
  .define('Farm', function (this: { acres: number }, acres: number) {
    this.acres = acres;
  })
  .define('Barn', function (this: { stalls: number }, stalls: number) {
    this.stalls = stalls;
  });

declare module 'mnemonica' {
  interface TypeRegistry extends RegistryOf<typeof Chain> {}
}
