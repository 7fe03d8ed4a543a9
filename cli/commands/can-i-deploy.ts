import type { CommandDefinition } from '../command.js';
import { addGateOptions, runGate, type GateOptions } from '../gate.js';
import { examples, filled, wholeNumber } from '../options.js';
import { addLatestOptions, addVersionSelectors, requireVersions } from '../version-selectors.js';

interface Options extends GateOptions {
  readonly toEnvironment?: string;
  readonly to?: string;
  readonly limit?: number;
}

export const definition: CommandDefinition = {
  errorExitCode: 1,
  define(command) {
    const selection = addVersionSelectors(command);
    addLatestOptions(command)
      .option('--to-environment <name>', 'check against everything that is live in this environment', filled)
      .option('--to <tag>', "check against each other pacticipant's latest version with this tag", filled)
      .option('--limit <rows>', 'the most rows to show', wholeNumber);
    addGateOptions(command, 'PACT_BROKER_CAN_I_DEPLOY');
    command
      .description(
        'Ask whether versions can go to an environment without breaking anything. Exits 0 for yes, and 1 for no, for unknown and for an error.',
      )
      .addHelpText(
        'after',
        examples(
          'troth can-i-deploy --pacticipant web --version 1.4.2 --to-environment production',
          'troth can-i-deploy -a web -e 1.4.2 --to-environment production --retry-while-unknown 30 --retry-interval 10',
          'troth can-i-deploy -a web -e 1.4.2 -a orders --branch main',
          'troth can-i-deploy -a web -e 1.4.2 --to-environment test --ignore search',
        ),
      )
      .action((options: Options) => {
        const { toEnvironment, to: toTag, limit } = options;
        const question = {
          versions: requireVersions(selection),
          ignore: selection.ignore,
          toEnvironment,
          toTag,
          limit,
        };
        return runGate(question, options, 'PACT_BROKER_CAN_I_DEPLOY');
      });
  },
};
