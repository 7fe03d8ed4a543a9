import { brokerPath } from '../../client/broker-path.js';
import { addBrokerOptions, brokerFrom, type BrokerOptions } from '../broker-options.js';
import type { CommandDefinition } from '../command.js';
import { examples, filled, outputOption, type OutputOptions } from '../options.js';
import { description, printReply } from '../print-reply.js';

export const definition: CommandDefinition = {
  errorExitCode: 1,
  define(command) {
    command
      .requiredOption('--uuid <uuid>', "the environment's UUID, as list-environments shows it", filled)
      .addOption(outputOption());
    addBrokerOptions(command);
    command
      .description('Show an environment.')
      .addHelpText('after', examples('troth describe-environment --uuid b15d127d-93dc-4016-a1a2-47264a2baa19'))
      .action(async (options: BrokerOptions & OutputOptions & { uuid: string }) => {
        const reply = await brokerFrom(options).request('GET', brokerPath`/environments/${options.uuid}`);
        printReply(options, reply, description(reply));
      });
  },
};
