'use strict';

const { setImmediate: nextTurn } = require('node:timers/promises');

/** @import { IncomingMessage, ServerResponse } from 'node:http' */

class InvalidSignUp extends Error {}

/**
 * A sign-up handler whose steps are types: each one inherits from the instance before it.
 * @param {any} mnemonica passed in, so that the benchmark can run this on the original as well
 * @param {{ onReply?: (reply: any) => void, onFailure?: (error: any) => void }} [observer]
 */
function createHandler(mnemonica, { onReply, onFailure } = {}) {
  const types = mnemonica.createTypesCollection();
  let lastId = 0;

  const Request = types.define(
    'Request',
    /** @type {(this: any, body: string) => void} */ (
      function (body) {
        const { mail, password } = JSON.parse(body);
        this.mail = mail;
        this.password = password;
      }
    ),
  );

  /** @this {any} */
  function Validated() {
    if (!String(this.mail).includes('@')) throw new InvalidSignUp('the mail address has no @');
    if (typeof this.password !== 'string' || this.password.length < 8) {
      throw new InvalidSignUp('the password is shorter than 8 characters');
    }
    this.mail = this.mail.toLowerCase();
  }

  /** @this {any} */
  function PasswordHidden() {
    this.password = undefined;
  }

  /** @this {any} */
  async function Stored() {
    // Stands where a database call would.
    await nextTurn();
    this.id = ++lastId;
    return this;
  }

  /**
   * @this {any}
   * @param {ServerResponse} response
   */
  function Reply(response) {
    const text = mnemonica.utils.toJSON(this);
    this.status = 201;
    response.writeHead(this.status, { 'content-type': 'application/json' }).end(text);
  }

  Request.define(Validated).define(PasswordHidden).define(Stored).define(Reply);

  /**
   * @param {IncomingMessage} request
   * @param {ServerResponse} response
   */
  return async function handle(request, response) {
    try {
      let body = '';
      for await (const chunk of request.setEncoding('utf8')) body += chunk;
      const reply = await new Request(body).Validated().PasswordHidden().Stored().Reply(response);
      onReply?.(reply);
    } catch (error) {
      onFailure?.(error);
      const isClientError = error instanceof InvalidSignUp || error instanceof SyntaxError;
      response.writeHead(isClientError ? 400 : 500, { 'content-type': 'application/json' });
      response.end(JSON.stringify({ error: isClientError ? error.message : 'internal error' }));
    }
  };
}

module.exports = { createHandler };
