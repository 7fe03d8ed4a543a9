import { addBrokerOptions } from '../broker-options.js';
import type { CommandDefinition } from '../command.js';
import { examples } from '../options.js';
import { packageVersion } from '../package-version.js';
import { print } from '../terminal.js';

export const definition: CommandDefinition = {
  errorExitCode: 1,
  define(command) {
    // `pact-broker` takes the broker's flags here too, and wrapper scripts pass them to every command.
    for (const option of addBrokerOptions(command).options) option.hideHelp();
    command
      .description("Print Troth's version.")
      .addHelpText('after', examples('troth version'))
      .action(() => print(packageVersion()));
  },
};
