'use strict';

/** The config of each kind of collection. */
const COLLECTIONS = { chained: {}, flat: { flat: true } };

function listedKeys(object) {
  const keys = [];
  for (const key in object) keys.push(key);
  return keys;
}

/** Reads `names`, and every property that the object or a prototype lists. Gives the objects found. */
function readEverything(object, names) {
  const keys = [...names];
  for (let holder = object; holder !== null; holder = Object.getPrototypeOf(holder))
    keys.push(...Reflect.ownKeys(holder));
  return keys.map((key) => object[key]).filter((value) => typeof value === 'object' && value);
}

module.exports = { COLLECTIONS, listedKeys, readEverything };
