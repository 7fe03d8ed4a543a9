import { Command, CommanderError } from 'commander';
import { BrokerError } from '../client/broker-error.js';
import { codeOf, InputError, messageOf } from '../contracts/input-error.js';
import { printable } from '../contracts/text.js';
import type { CommandDefinition } from './command.js';
import { fromPactBrokerSpelling } from './pact-broker-spelling.js';
import { printAside, printJson } from './terminal.js';

/** Runs one command with the words after its name. It never throws: a failure is printed, and sets the exit code. */
export async function runCommand(name: string, definition: CommandDefinition, words: readonly string[]): Promise<void> {
  const program = newProgram();
  const command = program.command(name).showHelpAfterError(`Run "troth ${name} --help" for its flags and examples.`);
  const isPactBrokers = definition.errorExitCode === 1;
  try {
    definition.define(command);
    refuseLongDashes(words);
    await program.parseAsync([name, ...(isPactBrokers ? fromPactBrokerSpelling(words, command) : words)], {
      from: 'user',
    });
  } catch (error) {
    reportFailure(error, definition.errorExitCode, isPactBrokers && command.getOptionValue('output') === 'json');
  }
}

export function newProgram(): Command {
  if (!process.stdout.listeners('error').includes(ignoreClosedPipe)) process.stdout.on('error', ignoreClosedPipe);
  return new Command('troth').exitOverride().configureOutput({ outputError: (text, write) => write(printable(text)) });
}

/** With `--output json`, `pact-broker` puts the broker's refusal, or else its own message, on standard output. */
export function reportFailure(error: unknown, exitCode: number, asJson = false): void {
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : exitCode;
  if (error instanceof CommanderError) return;
  printAside(error instanceof InputError ? error.message : `Unexpected error: ${messageOf(error)}`, 'red');
  if (asJson) printJson(failureAsJson(error));
}

export function failureAsJson(error: unknown): unknown {
  return (error instanceof BrokerError ? error.reply : undefined) ?? { error: { message: messageOf(error) } };
}

/** A reader such as `head` may leave early. The exit code must still be the answer. */
function ignoreClosedPipe(error: Error): void {
  if (codeOf(error) !== 'EPIPE') throw error;
}

function refuseLongDashes(words: readonly string[]): void {
  const pasted = words.find((word) => /^-?[–—]-?[a-z][\w-]*(=|$)/i.test(word));
  if (pasted === undefined) return;
  throw new InputError(
    `"${pasted.replace(/=.*/s, '')}" starts with a long dash, as word processors write it. Type "--" in its place.`,
  );
}
