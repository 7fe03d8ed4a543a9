import { Option } from 'commander';
import { absentIfNotFound } from '../../client/broker-error.js';
import { brokerPath } from '../../client/broker-path.js';
import { textAt } from '../../client/reply-fields.js';
import { InputError } from '../../contracts/input-error.js';
import { addBrokerOptions, brokerFrom, type BrokerOptions } from '../broker-options.js';
import type { CommandDefinition } from '../command.js';
import { examples, filled, outputOption, type OutputOptions } from '../options.js';
import { printReply } from '../print-reply.js';

interface Options extends BrokerOptions, OutputOptions {
  readonly name: string;
  readonly displayName?: string;
  readonly mainBranch?: string;
  readonly repositoryUrl?: string;
  readonly breakingChangePolicy?: string;
}

export const definition: CommandDefinition = {
  errorExitCode: 1,
  define(command) {
    command
      .requiredOption('--name <name>', "the application's name", filled)
      .option('--display-name <name>', 'the name that pages show')
      .option('--main-branch <branch>', 'the branch that its work is merged into')
      .option('--repository-url <url>', 'where its code is')
      .addOption(
        new Option(
          '--breaking-change-policy <policy>',
          'which breaking changes in its spec block a deployment: those that a live consumer uses, all, or none',
        ).choices(['used', 'all', 'report']),
      )
      .addOption(outputOption());
    addBrokerOptions(command);
    command
      .description('Create a pacticipant, or change its settings.')
      .addHelpText(
        'after',
        examples(
          'troth create-or-update-pacticipant --name orders --main-branch main --repository-url https://example.org/shop/orders',
          'troth create-or-update-pacticipant --name orders --breaking-change-policy all',
        ),
      )
      .action(createOrUpdate);
  },
};

async function createOrUpdate(options: Options): Promise<void> {
  const { name, displayName, mainBranch, repositoryUrl, breakingChangePolicy } = options;
  const json = { name, displayName, mainBranch, repositoryUrl, breakingChangePolicy };
  const broker = brokerFrom(options);
  const path = brokerPath`/pacticipants/${name}`;
  const isNew = (await broker.request('GET', path).catch(absentIfNotFound)) === undefined;
  const reply = isNew
    ? await broker.request('POST', '/pacticipants', { json })
    : await broker.request('PATCH', path, { json, contentType: 'application/merge-patch+json', repeatable: true });
  if (breakingChangePolicy !== undefined && textAt(reply, 'breakingChangePolicy') !== breakingChangePolicy) {
    throw new InputError(
      `${name} was saved without its breaking-change policy: ${broker.baseUrl} is not a Troth broker.`,
    );
  }
  printReply(options, reply, [`${isNew ? 'Created' : 'Updated'} the pacticipant ${name}.`], 'green');
}
