import { pipeline } from 'node:stream/promises';
import { InputError } from '../../contracts/input-error.js';
import { plural } from '../../contracts/text.js';
import type { CommandDefinition } from '../command.js';
import { addHousekeepingOptions, withBroker, type HousekeepingOptions } from '../housekeeping-options.js';
import { examples, filled } from '../options.js';
import { printReply } from '../print-reply.js';

export const definition: CommandDefinition = {
  errorExitCode: 2,
  define(command) {
    command.argument('[file]', 'where to write it, gzipped if the name ends in .gz (default: standard output)', filled);
    addHousekeepingOptions(command);
    command
      .description(
        "Write a broker's whole history to a file, as it was at one moment. Webhooks and tokens are left out.",
      )
      .addHelpText(
        'after',
        examples('troth export backup.jsonl.gz', 'troth export history.jsonl --database-url sqlite:troth.sqlite'),
      )
      .action(exportHistory);
  },
};

async function exportHistory(file: string | undefined, options: HousekeepingOptions): Promise<void> {
  const { exportTo, writeExportFile } = await import('../../client/migration/transfer.js');
  const path = file === '-' ? undefined : file;
  if (file === undefined && process.stdout.isTTY)
    throw new InputError('No file is named. Give one, as in: troth export backup.jsonl');
  const records = await withBroker(options, 'existing', (broker) =>
    exportTo(broker, (text) => (path ? writeExportFile(path, text) : pipeline(text, process.stdout, { end: false }))),
  );
  if (path)
    printReply(options, { file: path, records }, [`Exported ${plural(records, 'record')} to ${path}.`], 'green');
}
