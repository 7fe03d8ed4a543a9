import { absentIfNotFound } from '../../client/broker-error.js';
import { brokerPath } from '../../client/broker-path.js';
import { InputError } from '../../contracts/input-error.js';
import { addBrokerOptions, brokerFrom, type BrokerOptions } from '../broker-options.js';
import type { CommandDefinition } from '../command.js';
import { examples, filled, outputOption, type OutputOptions } from '../options.js';
import { printReply } from '../print-reply.js';
import { addTagOptions, tagsFrom, type TagOptions } from '../tag-options.js';

interface Options extends BrokerOptions, OutputOptions, TagOptions {
  readonly pacticipant: string;
  readonly version: string;
  readonly autoCreateVersion?: boolean;
}

export const definition: CommandDefinition = {
  errorExitCode: 1,
  define(command) {
    command
      .requiredOption('-a, --pacticipant <name>', "the application's name", filled)
      .requiredOption('-e, --version <version>', 'its version', filled);
    addTagOptions(command)
      .option('--auto-create-version', 'create the version if it does not exist')
      .addOption(outputOption());
    addBrokerOptions(command);
    command
      .description('Tag a version.')
      .addHelpText('after', examples('troth create-version-tag --pacticipant orders --version 2.0.0 --tag prod'))
      .action(async (options: Options) => {
        const { pacticipant, version } = options;
        const tags = tagsFrom(options);
        if (tags.length === 0) throw new InputError('No tag is named. Give --tag TAG or --tag-with-git-branch.');
        const broker = brokerFrom(options);
        const path = brokerPath`/pacticipants/${pacticipant}/versions/${version}`;
        if (!options.autoCreateVersion && (await broker.request('GET', path).catch(absentIfNotFound)) === undefined) {
          throw new InputError(
            `${pacticipant} has no version ${version}. Check the names, or add --auto-create-version.`,
          );
        }
        const replies = [];
        for (const tag of tags)
          replies.push(await broker.request('PUT', path + brokerPath`/tags/${tag}`, { json: {} }));
        printReply(
          options,
          replies,
          tags.map((tag) => `Tagged ${pacticipant} ${version} as ${tag}.`),
          'green',
        );
      });
  },
};
