import { definition } from '../commands/can-i-deploy.js';
import { runCommand } from '../run-command.js';

export const run = (words: readonly string[]): Promise<void> => runCommand('can-i-deploy', definition, words);
