'use strict';

// An ad-hoc signature is a SHA-256 of each page of the file before it. macOS compares them as it
// maps the pages, and kills the process at a difference. LIEF finds it, but does not compare.

const { createHash } = require('node:crypto');

const SIGNATURE_MAGIC = 0xfade0cc0;
const DIRECTORY_MAGIC = 0xfade0c02;
const AD_HOC = 0x2;
const SHA_256 = 2;
const HASH_SIZE = 32;

/**
 * The part of a signature that has the hashes. Its fields are those of `CS_CodeDirectory` in XNU.
 * @param {Buffer} signature
 */
function readDirectory(signature) {
  if (signature.readUInt32BE(0) !== SIGNATURE_MAGIC) return undefined;
  const parts = Array.from({ length: signature.readUInt32BE(8) }, (_, n) =>
    signature.subarray(signature.readUInt32BE(16 + 8 * n)),
  );
  const directory = parts.find((part) => part.readUInt32BE(0) === DIRECTORY_MAGIC);
  return (
    directory && {
      flags: directory.readUInt32BE(12),
      hashes: directory.subarray(directory.readUInt32BE(16)),
      pages: directory.readUInt32BE(28),
      signedBytes: directory.readUInt32BE(32),
      hashType: directory.readUInt8(37),
      pageSize: 2 ** directory.readUInt8(39),
    }
  );
}

/**
 * What is wrong with the code signature of a Mach-O file, if anything.
 * @param {Buffer} content
 * @param {number} offset where the signature starts
 */
function signatureFault(content, offset) {
  const directory = readDirectory(content.subarray(offset));
  if (!directory || !(directory.flags & AD_HOC) || directory.hashType !== SHA_256) {
    return 'is no ad-hoc signature with SHA-256';
  }
  const { hashes, pages, pageSize, signedBytes } = directory;
  if (signedBytes !== offset || pages !== Math.ceil(offset / pageSize)) {
    return 'does not cover the whole file';
  }
  const signed = content.subarray(0, offset);
  for (let page = 0; page < pages; page++) {
    const bytes = signed.subarray(page * pageSize, (page + 1) * pageSize);
    const recorded = hashes.subarray(page * HASH_SIZE, (page + 1) * HASH_SIZE);
    if (!createHash('sha256').update(bytes).digest().equals(recorded)) {
      return `does not match page ${page}`;
    }
  }
}

module.exports = { signatureFault };
