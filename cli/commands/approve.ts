import { Option } from 'commander';
import { brokerPath } from '../../client/broker-path.js';
import { listAt, textAt } from '../../client/reply-fields.js';
import { InputError } from '../../contracts/input-error.js';
import { addBrokerOptions, brokerFrom, type BrokerOptions } from '../broker-options.js';
import type { CommandDefinition } from '../command.js';
import { examples, filled, outputOption, repeated, type OutputOptions } from '../options.js';
import { printReply, table } from '../print-reply.js';
import { print, printJson } from '../terminal.js';

interface Options extends BrokerOptions, OutputOptions {
  readonly provider: string;
  readonly change?: readonly string[];
  readonly reason?: string;
  readonly approvedBy?: string;
  readonly list?: boolean;
  readonly revoke?: boolean;
}

export const definition: CommandDefinition = {
  errorExitCode: 2,
  define(command) {
    command
      .requiredOption('--provider <name>', 'the provider that makes the change', filled)
      .option(
        '--change <id>',
        "the change's id, as can-i-deploy and diff show it; may be given several times",
        repeated,
      )
      .option('--reason <text>', 'why the change is safe', filled)
      .option('--approved-by <name>', 'who decided, if not the owner of the credentials', filled)
      .addOption(
        new Option('--list', "list the provider's approvals").conflicts(['change', 'reason', 'approvedBy', 'revoke']),
      )
      .addOption(new Option('--revoke', 'take back the approval of each --change').conflicts(['reason', 'approvedBy']))
      .addOption(outputOption());
    addBrokerOptions(command);
    command
      .description(
        "Let a provider's breaking change through the gate, on the record. An approval never lifts a failed verification.",
      )
      .addHelpText(
        'after',
        examples(
          "troth approve --provider orders --change 5d41402abc4b --reason 'No caller has read this field since May'",
          'troth approve --provider orders --list',
          'troth approve --provider orders --change 5d41402abc4b --revoke',
        ),
      )
      .action((options: Options) =>
        options.list ? list(options) : options.revoke ? revoke(options) : approve(options),
      );
  },
};

async function approve(options: Options): Promise<void> {
  const { provider, reason, approvedBy } = options;
  const changeIds = changesFrom(options);
  if (reason === undefined) throw new InputError('An approval needs a reason. Give it with --reason TEXT.');
  const reply = await brokerFrom(options).request('POST', brokerPath`/pacticipants/${provider}/approvals`, {
    json: { changeIds, reason, approvedBy },
  });
  printReply(
    options,
    reply,
    changeIds.map((id) => `Approved change ${id} of ${provider}.`),
    'green',
  );
}

async function list(options: Options): Promise<void> {
  const reply = await brokerFrom(options).request('GET', brokerPath`/pacticipants/${options.provider}/approvals`);
  const rows = listAt(reply, '_embedded', 'approvals').map((approval) =>
    ['changeId', 'approvedBy', 'recordedBy', 'createdAt', 'reason'].map((key) => textAt(approval, key)),
  );
  const headings = ['CHANGE', 'APPROVED BY', 'RECORDED BY', 'WHEN', 'REASON'];
  printReply(options, reply, rows.length > 0 ? table(headings, rows) : [`${options.provider} has no approvals.`]);
}

async function revoke(options: Options): Promise<void> {
  const revoked = changesFrom(options);
  for (const id of revoked) {
    await brokerFrom(options).request('DELETE', brokerPath`/pacticipants/${options.provider}/approvals/${id}`);
    if (options.output !== 'json') print(`Revoked the approval of change ${id} of ${options.provider}.`, 'green');
  }
  if (options.output === 'json') printJson({ revoked });
}

function changesFrom({ change }: Options): string[] {
  if (change === undefined)
    throw new InputError('No change is named. Give --change ID, or --list to see the approvals.');
  return [...new Set(change)];
}
