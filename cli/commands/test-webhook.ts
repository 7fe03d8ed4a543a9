import { brokerPath } from '../../client/broker-path.js';
import { textAt, valueAt } from '../../client/reply-fields.js';
import { addBrokerOptions, brokerFrom, type BrokerOptions } from '../broker-options.js';
import type { CommandDefinition } from '../command.js';
import { examples, filled, outputOption, type OutputOptions } from '../options.js';
import { printReply } from '../print-reply.js';

export const definition: CommandDefinition = {
  errorExitCode: 1,
  define(command) {
    command.requiredOption('--uuid <uuid>', "the webhook's UUID", filled).addOption(outputOption());
    addBrokerOptions(command);
    command
      .description('Have the broker send a webhook now, and show its log. Exits 0 whatever the receiver answers.')
      .addHelpText('after', examples('troth test-webhook --uuid 6f1c2a0e-5b7d-4c39-9a41-0d8e3f2b7c55'))
      .action(async (options: BrokerOptions & OutputOptions & { uuid: string }) => {
        const reply = await brokerFrom(options).request('POST', brokerPath`/webhooks/${options.uuid}/execute`, {
          json: {},
        });
        const outcome = valueAt(reply, 'success') === true ? 'The webhook succeeded.' : 'The webhook failed.';
        printReply(options, reply, [textAt(reply, 'logs')?.trimEnd() ?? [], outcome].flat());
      });
  },
};
