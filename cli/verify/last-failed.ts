import { existsSync } from 'node:fs';
import { readTextFile } from '../../client/files.js';
import { listAt, textAt, valueAt } from '../../client/reply-fields.js';
import { InputError } from '../../contracts/input-error.js';
import { readPlainJson } from '../../contracts/read-json.js';

import { exactly } from '../../verifier/select.js';

/** A description filter for what failed in an earlier JSON report. Where nothing did, everything runs. */
export function lastFailedFilter(reportFile: string | undefined): string | undefined {
  if (!reportFile) throw new InputError('--last-failed reads the report of the run before. Name it with --json FILE.');
  if (!existsSync(reportFile)) return undefined;

  const failed = listAt(readPlainJson(readTextFile(reportFile), reportFile), 'pacts')
    .flatMap((pact) => listAt(pact, 'interactions'))
    .filter((interaction) => valueAt(interaction, 'success') === false)
    .map((interaction) => textAt(interaction, 'description') ?? '');
  return failed.length === 0 ? undefined : exactly(failed);
}
