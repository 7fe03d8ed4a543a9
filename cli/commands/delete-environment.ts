import { brokerPath } from '../../client/broker-path.js';
import { textAt } from '../../client/reply-fields.js';
import { addBrokerOptions, brokerFrom, type BrokerOptions } from '../broker-options.js';
import type { CommandDefinition } from '../command.js';
import { examples, filled, outputOption, type OutputOptions } from '../options.js';
import { printReply } from '../print-reply.js';

export const definition: CommandDefinition = {
  errorExitCode: 1,
  define(command) {
    command
      .requiredOption('--uuid <uuid>', "the environment's UUID, as list-environments shows it", filled)
      .addOption(outputOption());
    addBrokerOptions(command);
    command
      .description('Delete an environment, with its record of deployments and releases.')
      .addHelpText('after', examples('troth delete-environment --uuid b15d127d-93dc-4016-a1a2-47264a2baa19'))
      .action(async (options: BrokerOptions & OutputOptions & { uuid: string }) => {
        const broker = brokerFrom(options);
        const path = brokerPath`/environments/${options.uuid}`;
        const name = textAt(await broker.request('GET', path), 'name') ?? options.uuid;
        const reply = await broker.request('DELETE', path);
        printReply(options, reply ?? {}, [`Deleted the environment ${name}.`], 'green');
      });
  },
};
