'use strict';

// The forms in which errors hold credentials, as docs/snapshots.md lists them.

const { fromBase64, toBase64, utf8Of } = require('../../support/bytes.js');
const { isObject, readQuietly } = require('../../support/values.js');
const { BLANK } = require('./secrets.js');

/**
 * A credential in a text, and the secrets in it that the error may also quote elsewhere.
 * @typedef {{ start: number, end: number, secrets: string[] }} Found
 */

const HEADERS = [
  'authorization',
  'proxy-authorization',
  'cookie',
  'set-cookie',
  'api-key',
  'apikey',
  'x-api-key',
  'x-auth-token',
  'x-access-token',
  'x-csrf-token',
  'x-xsrf-token',
  'x-amz-security-token',
  'x-goog-api-key',
  'ocp-apim-subscription-key',
  'private-token',
];
const HEADER = new RegExp(`^(?:${HEADERS.join('|')})$`, 'i');

/** A header's name in a text, in quotes or not, up to its value. */
const HEADER_START = new RegExp(
  String.raw`(${HEADERS.join('|')})(?:\\{0,7}["'])?(?::| =>) *(\[\s*)?`,
  'gi',
);
/** In these, a line break may also be written out, as in JSON. */
const AT_START_OF_WORD = /(?<=\\[rn])|(?<![\w-])/y;
const AFTER_LINE_BREAK = /(?<=\n|\\n)/y;
const REST_OF_LINE = /(?:(?!\\{1,8}[rn])[^\r\n])+/y;
const BEFORE_CRLF = /\r\n|\\{1,8}r/y;
/** One value in quotes, which are escaped if the text is JSON within JSON. It may be cut short. */
const QUOTED = /(\\{0,7}["'])((?:(?!\1)(?:\\.|[^\\\r\n]))*)\1?(,\s*)?/y;
/** In running text: `Bearer abc`, `abc`, `a=1; b=2`, or a scheme with parameters. */
const BARE =
  /(?:(?:bearer|basic|token|negotiate|apikey) +|[\w-]+ +(?=[\w-]+=))?(?![{[(])[^\s"'\\,;]+(?:[;,] *[\w.-]+=[^\s"'\\,;]*)*/iy;
const BEARER = /\bBearer ([\w.~+/-]{8,}=*)/g;

/**
 * Finds `://user:password@`. The second alternative is for a password with `/`, `?` or `#` in it:
 * that makes the URL invalid, which is why an error quotes it. `:8080/path` is not a password.
 */
const URL_PASSWORD =
  /:\/\/([^\s:/?#"<>[\]]{0,256}):([^\s/?#"<>]{1,4096}|(?!\d+[/?#])[^\s@"<>]{1,4096})@/g;

/** Ordinary words, as in "authorization: is required". No credential looks like that. */
const WORDS = /^[a-z]{1,19}(?:[ ,.'-]+[a-z]{1,19})*[.!?:)]*$/i;
const SCHEME = /^(bearer|basic|token|negotiate|apikey) +(\S+)$/i;

/** Shorter values of cookies are settings such as `en` or `true`, which any text may have. */
const SHORTEST_COOKIE = 8;

/** @param {string} text */
function decoded(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/**
 * @param {string} user
 * @param {string} password without one, the user's name is an API key
 */
function secretsOfLogin(user, password) {
  const secret = password || user;
  if (secret === '' || secret === BLANK) return [];
  const login = `${user}:${password}`;
  // jsdom has no `TextEncoder`, and a browser no `Buffer`.
  return [secret, toBase64(globalThis.Buffer?.from(login) ?? new TextEncoder().encode(login))];
}

/** @param {string} login as `user:password` */
function secretsOfPair(login) {
  const at = login.indexOf(':');
  return at < 0 ? [] : secretsOfLogin(login.slice(0, at), login.slice(at + 1));
}

/** @param {string} token */
function secretsOfBasic(token) {
  try {
    return secretsOfPair(utf8Of(fromBase64(token)));
  } catch {
    // A browser refuses what is not Base64.
    return [];
  }
}

/**
 * @param {string} header
 * @param {string} value
 */
function secretsOfHeader(header, value) {
  if (/cookie$/i.test(header) && value.includes('=')) {
    // What follows the first pair of `Set-Cookie` are its attributes.
    const pairs = value.split(';', /^set/i.test(header) ? 1 : undefined);
    const values = pairs.map((pair) => pair.slice(pair.indexOf('=') + 1).trim());
    return values.filter((it) => it.length >= SHORTEST_COOKIE).flatMap((it) => [it, decoded(it)]);
  }
  const [, scheme, token] = SCHEME.exec(value.trim()) ?? [];
  if (scheme === undefined) return isProse(header, value) ? [] : [value.trim()];
  // `Bearer undefined` means that a variable was never set. Do not blank that word everywhere.
  if (token === 'undefined' || token === 'null') return [];
  return /basic/i.test(scheme) ? [token, ...secretsOfBasic(token)] : [token];
}

/**
 * "Authorization" and "cookie" are ordinary words too, as in "authorization: is required".
 * @param {string} header
 * @param {string} value
 */
function isProse(header, value) {
  return /^(?:authorization|cookie)$/i.test(header) && isWords(value);
}

/** @param {string} value */
function isWords(value) {
  return value.length < 200 && WORDS.test(value) && !SCHEME.test(value);
}

/**
 * @param {RegExp} pattern a sticky one
 * @param {string} text
 * @param {number} at
 */
function matchAt(pattern, text, at) {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/**
 * Where the values of a header are, whose name was found in `text`.
 * @param {string} text
 * @param {RegExpExecArray} match of `HEADER_START`
 * @returns {[start: number, value: string][]}
 */
function valuesAfter(text, { 0: name, 2: bracket, index }) {
  if (!matchAt(AT_START_OF_WORD, text, index)) return [];
  let at = index + name.length;
  /** @type {[number, string][]} */
  const values = [];
  for (let quoted; (quoted = matchAt(QUOTED, text, at)); at += quoted[0].length) {
    values.push([at + quoted[1].length, quoted[2]]);
    if (!bracket || !quoted[3]) break;
  }
  if (values.length > 0 || bracket) return values;

  const followsBreak = matchAt(AFTER_LINE_BREAK, text, index) !== null;
  if (followsBreak || index === 0) {
    const line = matchAt(REST_OF_LINE, text, at)?.[0] ?? '';
    if (followsBreak || matchAt(BEFORE_CRLF, text, at + line.length)) return [[at, line]];
  }
  const bare = matchAt(BARE, text, at)?.[0] ?? '';
  return isWords(bare) ? [] : [[at, bare]];
}

/**
 * @param {string} text
 * @returns {Found[]}
 */
function credentialsIn(text) {
  /** @type {Found[]} */
  const found = [];
  /** @type {(start: number, value: string, secrets: string[]) => unknown} */
  const add = (start, { length }, secrets) =>
    length > 0 && found.push({ start, end: start + length, secrets });
  let match;
  for (HEADER_START.lastIndex = 0; (match = HEADER_START.exec(text));) {
    for (const [start, value] of valuesAfter(text, match)) {
      add(start, value, secretsOfHeader(match[1], value));
      HEADER_START.lastIndex = start + value.length;
    }
  }
  for (const { 0: whole, 1: token, index } of text.includes('Bearer ') ? text.matchAll(BEARER) : [])
    if (!isWords(token)) add(index + whole.length - token.length, token, [token]);
  for (match of text.includes('@') ? text.matchAll(URL_PASSWORD) : []) {
    const { 0: whole, 1: user, 2: password, index } = match;
    const secrets = [password, ...secretsOfLogin(decoded(user), decoded(password))];
    add(index + whole.length - password.length - 1, password, secrets);
  }
  return found;
}

/**
 * The name of the header whose value `holder[key]` is: as a property, in a list of names and
 * values such as Node's `rawHeaders`, or in `{ name, value }`.
 * @param {object} holder
 * @param {PropertyKey} key
 */
function headerAt(holder, key) {
  /** @type {unknown} */
  let name = key;
  if (key === 'value') name = readQuietly(holder, 'name');
  else if (Array.isArray(holder) && typeof key !== 'symbol' && Number(key) % 2 === 1)
    name = holder[Number(key) - 1];
  return typeof name === 'string' && HEADER.test(name) ? name : undefined;
}

/**
 * @param {unknown} auth as axios and Node's `http` take it
 * @returns {string[] | undefined}
 */
function secretsOfAuth(auth) {
  if (typeof auth === 'string') return /^[^\s:]*:/.test(auth) ? secretsOfPair(auth) : undefined;
  if (!isObject(auth)) return undefined;
  const user = readQuietly(auth, 'username') ?? readQuietly(auth, 'user');
  const password = readQuietly(auth, 'password') ?? readQuietly(auth, 'pass');
  const textOf = (/** @type {unknown} */ it) => (isObject(it) ? '' : String(it ?? ''));
  const isLogin = password !== undefined || Object.hasOwn(auth, 'username');
  return isLogin ? secretsOfLogin(textOf(user), textOf(password)) : undefined;
}

/**
 * @param {object} holder
 * @param {PropertyKey} key
 * @param {unknown} value of that property
 * @returns {string[] | undefined} its secrets, if the whole value is a credential
 */
function credentialAt(holder, key, value) {
  if (key === 'auth') return secretsOfAuth(value);
  if (typeof value !== 'string' && !Array.isArray(value)) return undefined;
  const header = headerAt(holder, key);
  const values = header === undefined ? [] : [value].flat();
  if (header === undefined || !values.some(Boolean)) return undefined;
  if (!values.every((it) => typeof it === 'string')) return undefined;
  // The list may hold only header names, as in `Access-Control-Allow-Headers`.
  const isName = (/** @type {string} */ it) => HEADER.test(it) || isProse(header, it);
  if (header !== key && values.every(isName)) return undefined;
  return values.flatMap((it) => (HEADER.test(it) ? [] : secretsOfHeader(header, it)));
}

module.exports = { credentialsIn, credentialAt };
