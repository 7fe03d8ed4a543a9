import { readdirSync } from 'node:fs';
import type { Command } from 'commander';
import type { CommandDefinition } from './command.js';
import { inGroups } from './command-groups.js';
import { examples } from './options.js';
import { packageVersion } from './package-version.js';
import { newProgram, reportFailure, runCommand } from './run-command.js';

const folder = new URL('./commands/', import.meta.url);
const names = readdirSync(folder).flatMap((file) => /^([\w-]+)\.[jt]s$/.exec(file)?.[1] ?? []);
const load: (name: string) => Promise<{ definition: CommandDefinition }> = (name) =>
  import(new URL(`${name}.js`, folder).href);

/** Loads only the command that is asked for. Help and a mistyped name need them all. */
export async function runTroth(words: readonly string[]): Promise<void> {
  const [first = '--help', ...rest] = words;
  const name = first.replaceAll('_', '-');
  if (names.includes(name)) return runCommand(name, (await load(name)).definition, rest);
  if (name === 'help') return runTroth(rest[0] === undefined || rest[0] === 'help' ? [] : [...rest, '--help']);
  try {
    await (await wholeProgram()).parseAsync([first], { from: 'user' });
  } catch (error) {
    reportFailure(error, 2);
  }
}

export async function wholeProgram(): Promise<Command> {
  const program = newProgram()
    .usage('COMMAND [options]')
    .description('Troth tells a release pipeline whether a version can go to an environment without breaking anything.')
    .version(packageVersion(), '-V, --version', "print Troth's version")
    .helpCommand(false)
    .configureHelp({
      subcommandTerm: (command) => command.name(),
      subcommandDescription: (command) => command.summary() || command.description().replace(/\.(\s.*)?$/s, ''),
    })
    .showHelpAfterError('Run "troth help" for the list of commands.')
    .addHelpText(
      'after',
      examples(
        'troth serve',
        'export PACT_BROKER_BASE_URL=http://127.0.0.1:9292',
        'troth publish pacts --consumer-app-version 1.0.0 --branch main',
        'troth can-i-deploy --pacticipant web --version 1.0.0 --to-environment production',
        'troth help can-i-deploy',
      ),
    );
  for (const { name, group } of inGroups(names)) {
    (await load(name)).definition.define(program.command(name).helpGroup(`${group}:`));
  }
  return program;
}
