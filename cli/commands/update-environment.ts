import { brokerPath } from '../../client/broker-path.js';
import { textAt } from '../../client/reply-fields.js';
import { isJsonObject } from '../../contracts/json.js';
import { brokerFrom } from '../broker-options.js';
import type { CommandDefinition } from '../command.js';
import { addEnvironmentOptions, environmentFields, type EnvironmentOptions } from '../environment-options.js';
import { examples, filled } from '../options.js';
import { printReply } from '../print-reply.js';

export const definition: CommandDefinition = {
  errorExitCode: 1,
  define(command) {
    command
      .requiredOption('--uuid <uuid>', "the environment's UUID, as list-environments shows it", filled)
      .option('--name <name>', 'the name that pipelines call it by', filled);
    addEnvironmentOptions(command);
    command
      .description('Change an environment. What the flags do not name stays as it is.')
      .addHelpText(
        'after',
        examples('troth update-environment --uuid b15d127d-93dc-4016-a1a2-47264a2baa19 --display-name Live'),
      )
      .action(async (options: EnvironmentOptions & { uuid: string }) => {
        const broker = brokerFrom(options);
        const path = brokerPath`/environments/${options.uuid}`;
        const existing = await broker.request('GET', path);
        const { uuid, createdAt, updatedAt, _links, _embedded, ...kept } = isJsonObject(existing) ? existing : {};
        const reply = await broker.request('PUT', path, { json: { ...kept, ...environmentFields(options) } });
        printReply(options, reply, [`Updated the environment ${textAt(reply, 'name') ?? options.uuid}.`], 'green');
      });
  },
};
