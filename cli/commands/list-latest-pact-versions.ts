import { listAt, textAt } from '../../client/reply-fields.js';
import { addBrokerOptions, brokerFrom, type BrokerOptions } from '../broker-options.js';
import type { CommandDefinition } from '../command.js';
import { examples, outputOption, type OutputOptions } from '../options.js';
import { printReply, table } from '../print-reply.js';

export const definition: CommandDefinition = {
  errorExitCode: 1,
  define(command) {
    command.addOption(outputOption('table'));
    addBrokerOptions(command);
    command
      .description('List the latest pact of each consumer and provider.')
      .addHelpText('after', examples('troth list-latest-pact-versions'))
      .action(async (options: BrokerOptions & OutputOptions) => {
        const reply = await brokerFrom(options).request('GET', '/pacts/latest');
        const rows = listAt(reply, 'pacts').map((pact) => [
          textAt(pact, '_embedded', 'consumer', 'name'),
          textAt(pact, '_embedded', 'consumer', '_embedded', 'version', 'number'),
          textAt(pact, '_embedded', 'provider', 'name'),
          textAt(pact, 'createdAt'),
        ]);
        printReply(options, reply, table(['CONSUMER', 'CONSUMER_VERSION', 'PROVIDER', 'CREATED_AT'], rows));
      });
  },
};
