import { countAt, listAt, textAt } from '../../client/reply-fields.js';
import { InputError } from '../../contracts/input-error.js';
import { plural } from '../../contracts/text.js';
import type { CommandDefinition } from '../command.js';
import { addHousekeepingOptions, withBroker, type HousekeepingOptions } from '../housekeeping-options.js';
import { examples, repeated, wholeNumber } from '../options.js';
import { printReply, table } from '../print-reply.js';

interface Options extends HousekeepingOptions {
  readonly keepDays?: number;
  readonly keepVersions?: number;
  readonly includeTagged?: boolean;
  readonly keepTag?: readonly string[];
  readonly dryRun?: boolean;
}

export const definition: CommandDefinition = {
  errorExitCode: 2,
  define(command) {
    command
      .option('--dry-run', 'say what would be removed, and remove nothing')
      .option(
        '--keep-days <days>',
        'keep versions that anything has happened to in this time (default: 90)',
        wholeNumber,
      )
      .option(
        '--keep-versions <count>',
        "keep this many of each pacticipant's newest versions (default: 20)",
        wholeNumber,
      )
      .option('--include-tagged', 'also remove versions that have a tag, except the latest with each')
      .option(
        '--keep-tag <name>',
        'with --include-tagged, keep every version with this tag; may be given several times',
        repeated,
      );
    addHousekeepingOptions(command);
    command
      .description(
        'Remove old versions, and the contracts and specs that only they had. What is live, the heads of branches and tags, and the evidence for them always stay.',
      )
      .addHelpText(
        'after',
        examples('troth clean --dry-run', 'troth clean --keep-days 30 --include-tagged --keep-tag prod'),
      )
      .action(clean);
  },
};

async function clean(options: Options): Promise<void> {
  const { slowRequest } = await import('../../client/migration/transfer.js');
  const { keepDays, keepVersions, includeTagged, keepTag: keepTags, dryRun } = options;
  if (keepVersions === 0) throw new InputError('--keep-versions must be 1 or more: the latest version always stays.');
  const json = { keepDays, keepVersions, includeTagged, keepTags, dryRun };
  const reply = await withBroker(options, 'existing', (broker) => slowRequest(broker, '/clean', { json }, 'removed'));

  const rows = listAt(reply, 'pacticipants').map((each) => [textAt(each, 'name'), `${countAt(each, 'versions')}`]);
  const count = (things: string): number => countAt(reply, 'removed', things);
  const [versions, contracts, specs] = ['version', 'contract', 'spec'].map((noun) => plural(count(`${noun}s`), noun));
  const analyses = `${count('analyses')} stored ${count('analyses') === 1 ? 'analysis' : 'analyses'}`;
  printReply(options, reply, [
    ...(rows.length > 0 ? [...table(['PACTICIPANT', 'VERSIONS'], rows), ''] : []),
    `${dryRun ? 'Would remove' : 'Removed'} ${versions}, ${contracts}, ${specs} and ${analyses}.`,
  ]);
}
