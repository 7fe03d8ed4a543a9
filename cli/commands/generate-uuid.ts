import { randomUUID } from 'node:crypto';
import { addBrokerOptions } from '../broker-options.js';
import type { CommandDefinition } from '../command.js';
import { examples } from '../options.js';
import { print } from '../terminal.js';

export const definition: CommandDefinition = {
  errorExitCode: 1,
  define(command) {
    // `pact-broker` takes the broker's flags here too, and wrapper scripts pass them to every command.
    for (const option of addBrokerOptions(command).options) option.hideHelp();
    command
      .description('Print a new UUID, for create-or-update-webhook.')
      .addHelpText('after', examples('troth generate-uuid'))
      .action(() => print(randomUUID()));
  },
};
