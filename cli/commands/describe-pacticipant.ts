import { brokerPath } from '../../client/broker-path.js';
import { listAt, textAt } from '../../client/reply-fields.js';
import { addBrokerOptions, brokerFrom, type BrokerOptions } from '../broker-options.js';
import type { CommandDefinition } from '../command.js';
import { examples, filled, outputOption, type OutputOptions } from '../options.js';
import { description, printReply } from '../print-reply.js';

export const definition: CommandDefinition = {
  errorExitCode: 1,
  define(command) {
    command.requiredOption('--name <name>', "the application's name", filled).addOption(outputOption());
    addBrokerOptions(command);
    command
      .description('Show a pacticipant.')
      .addHelpText('after', examples('troth describe-pacticipant --name orders'))
      .action(async (options: BrokerOptions & OutputOptions & { name: string }) => {
        const reply = await brokerFrom(options).request('GET', brokerPath`/pacticipants/${options.name}`);
        const labels = listAt(reply, '_embedded', 'labels').flatMap((label) => textAt(label, 'name') ?? []);
        printReply(options, reply, [...description(reply), ...description({ labels })]);
      });
  },
};
