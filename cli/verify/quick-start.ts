import { definition } from '../commands/verify.js';
import { runCommand } from '../run-command.js';

// Node ends with 0 when nothing is left to wait for, even if the command never came to an answer.
const failUnfinished = (): void => void (process.exitCode = 2);
process.once('beforeExit', failUnfinished);
void runCommand('verify', definition, process.argv.slice(3)).then(() => process.off('beforeExit', failUnfinished));
