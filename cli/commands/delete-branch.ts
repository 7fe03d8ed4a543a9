import { absentIfNotFound } from '../../client/broker-error.js';
import { brokerPath } from '../../client/broker-path.js';
import { addBrokerOptions, brokerFrom, type BrokerOptions } from '../broker-options.js';
import type { CommandDefinition } from '../command.js';
import { examples, filled, outputOption, type OutputOptions } from '../options.js';
import { printReply } from '../print-reply.js';

interface Options extends BrokerOptions, OutputOptions {
  readonly pacticipant: string;
  readonly branch: string;
  readonly errorWhenNotFound: boolean;
}

export const definition: CommandDefinition = {
  errorExitCode: 1,
  define(command) {
    command
      .requiredOption('-a, --pacticipant <name>', "the application's name", filled)
      .requiredOption('--branch <branch>', 'the branch to delete', filled)
      .option('--error-when-not-found', 'fail if there is no such branch', true)
      .option('--no-error-when-not-found', 'succeed if there is no such branch')
      .addOption(outputOption());
    addBrokerOptions(command);
    command
      .description(
        'Delete a branch, so that its pacts are no longer offered for verification. Its versions, pacts and results stay.',
      )
      .addHelpText(
        'after',
        examples('troth delete-branch --pacticipant web --branch feat/basket --no-error-when-not-found'),
      )
      .action(async (options: Options) => {
        const { pacticipant, branch } = options;
        const deletion = brokerFrom(options).request(
          'DELETE',
          brokerPath`/pacticipants/${pacticipant}/branches/${branch}`,
        );
        const deleted = (await (options.errorWhenNotFound ? deletion : deletion.catch(absentIfNotFound))) !== undefined;
        const line = deleted
          ? `Deleted the branch ${branch} of ${pacticipant}.`
          : `${pacticipant} has no branch ${branch}.`;
        printReply(options, { deleted }, [line], 'green');
      });
  },
};
