import { setFlagsFromString } from 'node:v8';
import { definition } from '../commands/diff.js';
import { runCommand } from '../run-command.js';

export function run(words: readonly string[]): Promise<void> {
  // In a run of a second or so, inlining costs the optimiser more time than it saves.
  setFlagsFromString('--no-turbo-inlining');
  return runCommand('diff', definition, words);
}
