import { textAt } from '../../client/reply-fields.js';
import { brokerFrom } from '../broker-options.js';
import type { CommandDefinition } from '../command.js';
import { addEnvironmentOptions, environmentFields, type EnvironmentOptions } from '../environment-options.js';
import { examples, filled } from '../options.js';
import { printReply } from '../print-reply.js';

export const definition: CommandDefinition = {
  errorExitCode: 1,
  define(command) {
    command.requiredOption('--name <name>', 'the name that pipelines call it by', filled);
    addEnvironmentOptions(command);
    command
      .description('Create an environment that versions can be deployed or released to.')
      .addHelpText(
        'after',
        examples(
          'troth create-environment --name test',
          'troth create-environment --name production --display-name Production --production',
        ),
      )
      .action(async (options: EnvironmentOptions & { name: string }) => {
        const json = { production: false, ...environmentFields(options) };
        const reply = await brokerFrom(options).request('POST', '/environments', { json });
        printReply(
          options,
          reply,
          [`Created the environment ${options.name} with UUID ${textAt(reply, 'uuid') ?? 'unknown'}`],
          'green',
        );
      });
  },
};
