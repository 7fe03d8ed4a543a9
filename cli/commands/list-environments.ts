import { listAt, textAt, valueAt } from '../../client/reply-fields.js';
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
      .description('List the environments.')
      .addHelpText('after', examples('troth list-environments', 'troth list-environments --output json'))
      .action(async (options: BrokerOptions & OutputOptions) => {
        const reply = await brokerFrom(options).request('GET', '/environments');
        const rows = listAt(reply, '_embedded', 'environments').map((each) => [
          ...['uuid', 'name', 'displayName'].map((key) => textAt(each, key)),
          String(valueAt(each, 'production') === true),
        ]);
        printReply(options, reply, table(['UUID', 'NAME', 'DISPLAY NAME', 'PRODUCTION'], rows));
      });
  },
};
