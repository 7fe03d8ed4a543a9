import { absentIfNotFound } from '../../client/broker-error.js';
import { brokerPath } from '../../client/broker-path.js';
import { addBrokerOptions, brokerFrom, type BrokerOptions } from '../broker-options.js';
import type { CommandDefinition } from '../command.js';
import { examples, outputOption, repeated, trimmed, type OutputOptions } from '../options.js';
import { printReply } from '../print-reply.js';
import { tagsFrom } from '../tag-options.js';

interface Options extends BrokerOptions, OutputOptions {
  readonly pacticipant: string;
  readonly version: string;
  readonly branch?: string;
  readonly tag?: readonly string[];
}

export const definition: CommandDefinition = {
  errorExitCode: 1,
  define(command) {
    command
      .requiredOption('-a, --pacticipant <name>', "the application's name", trimmed)
      .requiredOption('-e, --version <version>', 'its version', trimmed)
      .option('--branch <branch>', 'the branch that it was built from', trimmed)
      .option('-t, --tag <tag...>', 'a tag for the version; may be given several times', repeated)
      .addOption(outputOption());
    addBrokerOptions(command);
    command
      .description('Create a version, or add a branch or tags to it.')
      .addHelpText(
        'after',
        examples('troth create-or-update-version --pacticipant orders --version 2.0.0 --branch main'),
      )
      .action(async (options: Options) => {
        const { pacticipant, version, branch } = options;
        const broker = brokerFrom(options);
        const path = brokerPath`/pacticipants/${pacticipant}/versions/${version}`;
        const paths = [
          ...(branch === undefined
            ? []
            : [brokerPath`/pacticipants/${pacticipant}/branches/${branch}/versions/${version}`]),
          ...tagsFrom(options).map((tag) => path + brokerPath`/tags/${tag}`),
        ];
        for (const each of paths) await broker.request('PUT', each, { json: {} });
        // A PUT would replace a version that exists, and so drop its build URL.
        const reply =
          (await broker.request('GET', path).catch(absentIfNotFound)) ??
          (await broker.request('PUT', path, { json: {} }));
        printReply(options, reply, [`Saved ${pacticipant} ${version}.`], 'green');
      });
  },
};
