#!/usr/bin/env node
import { readdirSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { InputError, messageOf } from '../contracts/input-error.js';
import { printable } from '../contracts/text.js';
import type { CommandDefinition } from './command.js';

const folder = new URL('./commands/', import.meta.url);
const load: (name: string) => Promise<{ definition: CommandDefinition }> = (name) =>
  import(new URL(`${name}.js`, folder).href);

const names = readdirSync(folder).flatMap((file) => (file.endsWith('.js') ? file.slice(0, -3) : []));
const asked = names.filter((name) => name === process.argv[2]);
const program = new Command('troth').exitOverride();
let errorExitCode = 2;

try {
  for (const name of asked.length > 0 ? asked : names) {
    const { definition } = await load(name);
    definition.define(program.command(name));
    if (asked.length > 0) errorExitCode = definition.errorExitCode;
  }
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : errorExitCode;
  else {
    console.error(printable(error instanceof InputError ? error.message : `Unexpected error: ${messageOf(error)}`));
    process.exitCode = errorExitCode;
  }
}
