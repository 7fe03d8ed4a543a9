import { InvalidArgumentError, Option, type Command } from 'commander';
import { brokerPath } from '../../client/broker-path.js';
import { listAt, textAt } from '../../client/reply-fields.js';
import { InputError } from '../../contracts/input-error.js';
import type { Json } from '../../contracts/json.js';
import { addBrokerOptions, brokerFrom, type BrokerOptions } from '../broker-options.js';
import type { CommandDefinition } from '../command.js';
import { examples, filled, outputOption, repeated, type OutputOptions } from '../options.js';
import { printReply, table } from '../print-reply.js';
import { printAside } from '../terminal.js';

type Options = BrokerOptions & OutputOptions;

interface CreateOptions extends Options {
  readonly name: string;
  readonly role: string;
  readonly expiresIn?: number;
  readonly pacticipant?: readonly string[];
}

const createExample = 'troth token create --name orders-pipeline --role write --pacticipant orders --expires-in 30d';
const revokeExample = 'troth token revoke 0b0e5d4c-6f0a-4f5e-9d55-3c1f6a7b8e90';

export const definition: CommandDefinition = {
  errorExitCode: 2,
  define(command) {
    command
      .description("Create, list and revoke bearer tokens. This needs an admin's credentials: see docs/access.md.")
      .helpCommand(false)
      .addHelpText('after', examples(createExample, 'troth token list', revokeExample));

    const creating = command
      .command('create')
      .description('Create a token, and print it. It cannot be shown again.')
      .requiredOption(
        '--name <name>',
        'who or what uses it; recorded with its deployments, approvals and deletions',
        filled,
      )
      .addOption(
        new Option('--role <role>', 'what it may do').choices(['read', 'write', 'admin']).makeOptionMandatory(),
      )
      .option('--expires-in <time>', 'how long it lasts, as in 15m, 12h or 365d (default: 90d)', seconds)
      .option('--pacticipant <name>', 'it may write only for this pacticipant; may be given several times', repeated);
    withUsualOptions(creating, createExample).action(create);

    const listing = command.command('list').description('List tokens, with the expired and the revoked.');
    withUsualOptions(listing, 'troth token list --output json').action(list);

    const revoking = command
      .command('revoke')
      .description('Revoke a token. Every replica refuses it at once.')
      .argument('<uuid>', 'as "troth token list" shows it', uuidOnly);
    withUsualOptions(revoking, revokeExample).action(revoke);
  },
};

function withUsualOptions(command: Command, example: string): Command {
  return addBrokerOptions(command.addOption(outputOption()))
    .showHelpAfterError(`Run "troth token ${command.name()} --help" for its flags and an example.`)
    .addHelpText('after', examples(example));
}

const secondsIn: Readonly<Record<string, number>> = { s: 1, m: 60, h: 3600, d: 86_400 };

function seconds(text: string): number {
  const [, count = '', unit = ''] = /^(\d+)([smhd])$/.exec(text) ?? [];
  const total = Number(count) * (secondsIn[unit] ?? 0);
  if (total >= 1 && total <= 3650 * 86_400) return total;
  throw new InvalidArgumentError('Give a number and s, m, h or d, as in 30d. The most is 3650d.');
}

/** Keeps a token that is given by mistake out of the URL, and so out of the logs of proxies. */
function uuidOnly(text: string): string {
  if (/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text)) return text.toLowerCase();
  throw new InputError('Name the token by its UUID, which "troth token list" shows.');
}

/** Only the token goes to standard output, so that a script can take it from there. */
async function create(options: CreateOptions): Promise<void> {
  const { name, role, expiresIn: expiresInSeconds, pacticipant: pacticipants } = options;
  const reply = await brokerFrom(options).request('POST', '/tokens', {
    json: { name, role, expiresInSeconds, pacticipants },
  });
  if (options.output !== 'json') {
    const [uuid = '', expiry = ''] = ['uuid', 'expiresAt'].map((key) => textAt(reply, key));
    printAside(`Created the ${role} token "${name}" (${uuid}), which expires at ${expiry}.`, 'green');
    printAside('Store it now: it cannot be shown again. Clients take it as PACT_BROKER_TOKEN.');
  }
  printReply(options, reply, [textAt(reply, 'token') ?? '']);
}

async function list(options: Options): Promise<void> {
  const reply = await brokerFrom(options).request('GET', '/tokens');
  const rowOf = (token: Json): (string | undefined)[] => [
    ...['uuid', 'name', 'role', 'state', 'expiresAt'].map((key) => textAt(token, key)),
    listAt(token, 'pacticipants')
      .map((name) => textAt(name))
      .join(', ') || '(any)',
  ];
  const rows = listAt(reply, '_embedded', 'tokens').map(rowOf);
  const headings = ['UUID', 'NAME', 'ROLE', 'STATE', 'EXPIRES', 'PACTICIPANTS'];
  printReply(options, reply, rows.length > 0 ? table(headings, rows) : ['There are no tokens.']);
}

async function revoke(uuid: string, options: Options): Promise<void> {
  const reply = await brokerFrom(options).request('DELETE', brokerPath`/tokens/${uuid}`);
  printReply(options, reply, [`Revoked the token "${textAt(reply, 'name') ?? uuid}".`], 'green');
}
