import { listAt, textAt } from '../../client/reply-fields.js';
import { addBrokerOptions, brokerFrom, type BrokerOptions } from '../broker-options.js';
import type { CommandDefinition } from '../command.js';
import { examples, outputOption, type OutputOptions } from '../options.js';
import { printReply, table } from '../print-reply.js';

export const definition: CommandDefinition = {
  errorExitCode: 1,
  define(command) {
    command.addOption(outputOption());
    addBrokerOptions(command);
    command
      .description('List the pacticipants.')
      .addHelpText('after', examples('troth list-pacticipants'))
      .action(async (options: BrokerOptions & OutputOptions) => {
        const reply = await brokerFrom(options).request('GET', '/pacticipants');
        const rows = listAt(reply, '_embedded', 'pacticipants').map((each) => [
          textAt(each, 'name'),
          textAt(each, 'displayName'),
        ]);
        printReply(options, reply, table(['NAME', 'DISPLAY NAME'], rows));
      });
  },
};
