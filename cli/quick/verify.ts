import { definition } from '../commands/verify.js';
import { runCommand } from '../run-command.js';

export const run = (words: readonly string[]): Promise<void> => runCommand('verify', definition, words);
