'use strict';

// Through `globalThis`, because a bundler that sees the bare name adds a polyfill for it.
const NodeBuffer = /** @type {BufferConstructor | undefined} */ (globalThis.Buffer);

/** This many bytes can safely be passed as the arguments of one call. */
const CHUNK = 8192;

/** @param {Uint8Array} bytes */
function toBase64(bytes) {
  if (NodeBuffer)
    return NodeBuffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('base64');
  let text = '';
  for (let start = 0; start < bytes.length; start += CHUNK) {
    text += String.fromCharCode(...bytes.subarray(start, start + CHUNK));
  }
  return btoa(text);
}

/**
 * Decodes into a new ArrayBuffer, because a small Buffer is a slice of a pool that holds other
 * data.
 * @param {string} text valid Base64; Node skips what is not, and a browser throws
 * @returns {Uint8Array<ArrayBuffer>}
 */
function fromBase64(text) {
  if (NodeBuffer) return new Uint8Array(NodeBuffer.from(text, 'base64'));
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

/**
 * A Buffer on these bytes, or a Uint8Array where there is no such class.
 * @param {ArrayBuffer} bytes
 */
function bufferOf(bytes) {
  return NodeBuffer ? NodeBuffer.from(bytes) : new Uint8Array(bytes);
}

/** @param {Uint8Array} bytes */
function utf8Of(bytes) {
  if (!NodeBuffer) return new TextDecoder().decode(bytes);
  return NodeBuffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();
}

module.exports = { bufferOf, fromBase64, toBase64, utf8Of };
