import { definition } from './commands/can-i-deploy.js';
import { runCommand } from './run-command.js';

void runCommand('can-i-deploy', definition, process.argv.slice(3));
