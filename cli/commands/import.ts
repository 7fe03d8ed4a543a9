import { Option } from 'commander';
import { BrokerClient } from '../../client/broker-client.js';
import type { Difference } from '../../client/migration/compare-verdicts.js';
import { countAt, listAt, valueAt } from '../../client/reply-fields.js';
import { InputError } from '../../contracts/input-error.js';
import { isJsonObject, type Json } from '../../contracts/json.js';
import { plural } from '../../contracts/text.js';
import type { CommandDefinition } from '../command.js';
import { addHousekeepingOptions, withBroker, type HousekeepingOptions } from '../housekeeping-options.js';
import { examples, filled } from '../options.js';
import { indented } from '../print-reply.js';
import { print, printAside, printJson } from '../terminal.js';

interface Options extends HousekeepingOptions {
  readonly from?: string;
  readonly fromUsername?: string;
  readonly fromPassword?: string;
  readonly fromToken?: string;
  readonly workDir: string;
}

export const definition: CommandDefinition = {
  errorExitCode: 2,
  define(command) {
    command.argument('[file]', 'a file that "troth export" wrote', filled);
    const sourceOptions = [
      new Option('--from <url>', 'copy this running Pact Broker, in place of a file').argParser(filled),
      new Option('--from-username <name>', 'username for the source').env('TROTH_FROM_USERNAME'),
      new Option('--from-password <password>', 'password for the source').env('TROTH_FROM_PASSWORD'),
      new Option('--from-token <token>', 'bearer token for the source').env('TROTH_FROM_TOKEN'),
      new Option('--work-dir <folder>', 'where to keep what is fetched, so that a copy can resume').default('.'),
    ];
    for (const option of sourceOptions) command.addOption(option.helpGroup('Source options:'));
    addHousekeepingOptions(command);
    command
      .description(
        'Import an export, or copy a running Pact Broker. All of it arrives or none does, and it is safe to repeat. A copy ends by comparing the verdicts for what is live, and exits 1 if any differ.',
      )
      .addHelpText(
        'after',
        examples(
          'troth import backup.jsonl.gz',
          'troth import history.jsonl --database-url postgres://troth@localhost/troth',
          'troth import --from https://pact-broker.example.org --from-username reader',
        ),
      )
      .action((file: string | undefined, options: Options) => {
        if (file !== undefined && options.from === undefined) return fromFile(file, options);
        if (file === undefined && options.from !== undefined) return fromBroker(options.from, options);
        throw new InputError('Give either a file that "troth export" wrote, or --from URL.');
      });
  },
};

async function fromFile(file: string, options: Options): Promise<void> {
  const { importFile } = await import('../../client/migration/transfer.js');
  const reply = await withBroker(options, 'new or existing', (broker) => importFile(broker, file));
  if (options.output === 'json') printJson(reply);
  else printImported(reply);
}

async function fromBroker(baseUrl: string, options: Options): Promise<void> {
  const { copyBroker } = await import('../../client/migration/copy-broker.js');
  const { fromUsername: username, fromPassword: password, fromToken: token, workDir } = options;
  const progress = (line: string): void => printAside(line, 'dim');
  const source = new BrokerClient({ baseUrl, username, password, token, log: options.verbose ? progress : undefined });
  const { reply, compared, differences } = await withBroker(options, 'new or existing', (target) =>
    copyBroker({ source, target, workDir, progress }),
  );
  if (differences.length > 0) process.exitCode = 1;
  if (options.output === 'json') printJson({ ...(isJsonObject(reply) && reply), compared, differences });
  else printCopied(reply, compared, differences);
}

function printCopied(reply: Json, compared: number, differences: readonly Difference[]): void {
  printImported(reply);
  differences.forEach(printDifference);
  if (compared === 0) print('Nothing is deployed or released in the source, so no verdicts were compared.', 'yellow');
  else if (differences.length === 0)
    print(`Both brokers agree on what is live (${plural(compared, 'verdict')}).`, 'green');
  else
    print(`\nThe brokers differ on ${differences.length} of ${plural(compared, 'verdict')} for what is live.`, 'red');
}

const nouns = {
  pacticipant: 'pacticipant',
  version: 'version',
  publication: 'published contract',
  verification: 'verification result',
  'spec-publication': 'published spec',
  environment: 'environment',
  deployment: 'deployment',
};

function printImported(reply: Json): void {
  const imported = valueAt(reply, 'imported');
  const types = isJsonObject(imported) ? Object.keys(imported) : [];
  const total = types.reduce((sum, type) => sum + countAt(imported, type), 0);
  const parts = Object.entries(nouns).flatMap(([type, noun]) =>
    types.includes(type) ? plural(countAt(imported, type), noun) : [],
  );
  const among = parts.length > 0 ? `, with ${parts.join(', ')}` : '';
  print(total > 0 ? `Imported ${plural(total, 'record')}${among}.` : 'There was nothing new to import.', 'green');
  for (const warning of listAt(reply, 'warnings')) if (typeof warning === 'string') print(warning, 'yellow');
}

function printDifference({
  pacticipant,
  version,
  environment,
  source,
  troth,
  onPurpose,
  explanation,
}: Difference): void {
  const [theirs, ours] = [source, troth].map((deployable) =>
    deployable === null ? 'unknown' : deployable ? 'yes' : 'no',
  );
  const verdicts = `the source says ${theirs}, and Troth says ${ours}${onPurpose ? ', on purpose' : ''}`;
  print(`\n${pacticipant} ${version} in ${environment}: ${verdicts}.`, onPurpose ? 'yellow' : 'red');
  print(indented(explanation, '  '));
}
