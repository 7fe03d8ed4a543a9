import type { CommandDefinition } from '../command.js';
import { addGateOptions, runGate, type GateOptions } from '../gate.js';
import { examples } from '../options.js';
import { addLatestOptions, addVersionSelectors, requireVersions } from '../version-selectors.js';

export const definition: CommandDefinition = {
  errorExitCode: 1,
  define(command) {
    const selection = addVersionSelectors(command);
    addGateOptions(addLatestOptions(command), 'PACT_BROKER_CAN_I_MERGE');
    command
      .description(
        'Ask whether versions work with the main branch of everything that they talk to. Exits 0 for yes, and 1 for no, for unknown and for an error.',
      )
      .addHelpText('after', examples('troth can-i-merge --pacticipant web --version 3f2a9c1'))
      .action((options: GateOptions) => {
        const question = { versions: requireVersions(selection), ignore: selection.ignore, toMainBranch: true };
        return runGate(question, options, 'PACT_BROKER_CAN_I_MERGE');
      });
  },
};
