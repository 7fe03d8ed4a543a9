import { countAt } from '../../client/reply-fields.js';
import { addBrokerOptions, brokerFrom, type BrokerOptions } from '../broker-options.js';
import type { CommandDefinition } from '../command.js';
import { examples, filled, outputOption, type OutputOptions } from '../options.js';
import { printReply } from '../print-reply.js';
import { reportFailure } from '../run-command.js';
import { printAside } from '../terminal.js';
import { addLatestOptions, addVersionSelectors, requireVersions } from '../version-selectors.js';

interface Options extends BrokerOptions, OutputOptions {
  readonly inEnvironment?: string;
  readonly to?: string;
}

export const definition: CommandDefinition = {
  errorExitCode: 1,
  define(command) {
    const selection = addVersionSelectors(command);
    addLatestOptions(command)
      .option('--in-environment <name>', 'check against everything that is live in this environment', filled)
      .option('--to <tag>', "check against each other pacticipant's latest version with this tag", filled)
      .addOption(outputOption('table'));
    addBrokerOptions(command);
    command
      .description(
        'Ask whether versions still have to be verified against each other. Exits 1 when they have a result, and 0 when they have none or the broker cannot say.',
      )
      .addHelpText('after', examples('troth verification-required -a web -e 1.4.2 -a orders -e 2.0.0'))
      .action(async (options: Options) => {
        const question = {
          versions: requireVersions(selection),
          toEnvironment: options.inEnvironment,
          toTag: options.to,
        };
        const broker = brokerFrom(options);
        try {
          const { reply } = await broker.canIDeploy(question);
          const hasResult = countAt(reply, 'summary', 'success') + countAt(reply, 'summary', 'failed') > 0;
          printReply(options, reply, [hasResult ? 'No verification is required.' : 'Verification is required.']);
          if (hasResult) process.exitCode = 1;
        } catch (error) {
          reportFailure(error, 0, options.output === 'json');
          printAside('Verification is required, to be safe.');
        }
      });
  },
};
