'use strict';

// A real tsserver, driven as an editor drives it.

const assert = require('node:assert/strict');
const { fork } = require('node:child_process');
const { once } = require('node:events');
const path = require('node:path');
const { root } = require('./consumer.js');

/** Opens `file` of the project in `folder`, and gives its errors. The server is gone afterwards. */
async function errorsInEditor(compiler, folder, file) {
  const tsserver = path.join(root, 'node_modules', compiler, 'lib', 'tsserver.js');
  const flags = ['--useNodeIpc', '--disableAutomaticTypingAcquisition'];
  const server = fork(tsserver, [...flags, '--pluginProbeLocations', folder], {
    cwd: folder,
    execArgv: [],
  });
  const waiting = new Map();
  server.on('message', (message) => waiting.get(message.request_seq)?.(message));
  async function ask(command, args) {
    const seq = waiting.size + 1;
    server.send({ type: 'request', seq, command, arguments: args });
    const response = await new Promise((resolve) => waiting.set(seq, resolve));
    assert.ok(response.success, response.message);
    return response.body;
  }
  try {
    const opened = { file: path.join(folder, file) };
    await ask('updateOpen', { openFiles: [opened] });
    return (await ask('semanticDiagnosticsSync', opened)).map(({ text }) => text);
  } finally {
    if (server.kill()) await once(server, 'exit');
  }
}

module.exports = { errorsInEditor };
