'use strict';

// The `mnemonica` command. The addon reads and counts; this folder puts its answers into words.

const { misuse, parseFlags } = require('./arguments.js');
const { EXIT, complain, print } = require('./commands/io.js');

const COMMANDS = new Map(
  Object.entries({
    failures: require('./commands/failures.js'),
    explain: require('./commands/explain.js'),
    export: require('./commands/export.js'),
  }),
);

const HELP = `Usage: ${Array.from(COMMANDS.values(), ({ usage }) => usage).join('\n       ')}

Reads a pipeline's journal, also during a run. It loads none of your code.

Commands:
${Array.from(COMMANDS, ([name, { summary }]) => `  ${name.padEnd(12)}${summary}`).join('\n')}

Options:
  -h, --help  Print this text, or after a command, all its options, such as --html
  --version   Print the version

Exit code:
  0  All was read and printed
  1  Something could not be read, or was not found
  2  The command line is wrong, or a file could not be used`;

/**
 * @param {string[]} args
 * @returns {number} the exit code
 */
function main(args) {
  process.stdout.on('error', onOutputError);
  process.stderr.on('error', () => {});
  try {
    return dispatch(parseFlags(args));
  } catch (error) {
    complain(.../** @type {Error} */ (error).message.split('\n'));
    return EXIT.failed;
  }
}

/** @param {ReturnType<typeof parseFlags>} parsed */
function dispatch({ positionals: [name, ...operands], values }) {
  const command = COMMANDS.get(name);
  if (values.help || values.version) {
    const help = command ? `Usage: ${command.usage}\n\n${command.help}` : HELP;
    print(values.help ? help : require('../../package.json').version);
    return EXIT.done;
  }
  if (name === undefined) throw misuse('name a command, as in mnemonica failures FILE');
  if (!command)
    throw misuse(`there is no command ${name}, only ${[...COMMANDS.keys()].join(', ')}`);
  const foreign = Object.keys(values).find((option) => !command.options.includes(option));
  if (foreign) throw misuse(`${name} has no option --${foreign}`);
  return command.run(operands, values);
}

/** @param {NodeJS.ErrnoException} error */
function onOutputError(error) {
  // The reader, such as `head`, has closed the pipe because it has enough. On Windows, older
  // releases of Node call that EOF.
  if (error.code === 'EPIPE' || error.code === 'EOF') return;
  complain(`the output cannot be written: ${error.message}`);
  process.exitCode = EXIT.failed;
}

module.exports = { main };
