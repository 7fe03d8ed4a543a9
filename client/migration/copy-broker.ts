import { join } from 'node:path';
import { writeExport } from '../../contracts/export-file/frame.js';
import type { ExportRecord } from '../../contracts/export-file/records.js';
import { uniqueBy } from '../../contracts/group-by.js';
import { InputError } from '../../contracts/input-error.js';
import type { Json } from '../../contracts/json.js';
import type { BrokerClient } from '../broker-client.js';
import { BrokerError } from '../broker-error.js';
import { textAt } from '../reply-fields.js';
import { compareVerdicts, type Difference } from './compare-verdicts.js';
import { readEnvironments, type Live } from './read-environments.js';
import { readPacticipant } from './read-pacticipant.js';
import { readPacts } from './read-pacts.js';
import { listOf, requiredText } from './source.js';
import { importFile, writeExportFile } from './transfer.js';
import { WorkFolder } from './work-folder.js';

export interface Copy {
  readonly source: BrokerClient;
  readonly target: BrokerClient;
  /** Where to keep what has been fetched until the copy is done. */
  readonly workDir: string;
  readonly progress: (line: string) => void;
}

/** Turns a Pact Broker into an export, imports that, and compares the verdicts. It only reads from the source. */
export async function copyBroker(copy: Copy): Promise<{ reply: Json; compared: number; differences: Difference[] }> {
  const { source, target, progress } = copy;
  if (source.baseUrl === target.baseUrl)
    throw new InputError(
      `${source.baseUrl} is both the source and the target. Give Troth's address with --broker-base-url.`,
    );
  // An empty import shows at once whether the target is a Troth that takes these credentials.
  const empty: string[] = [];
  for await (const chunk of writeExport([])) empty.push(chunk);
  await target.request('POST', '/import', { body: empty.join(''), contentType: 'application/x-ndjson' });

  // What is live is read first, so that every version that it names is in the lists that are read later.
  const { environments, live } = await readEnvironments(source).catch(explainSource);
  const folder = await WorkFolder.open(copy.workDir, source.baseUrl);
  const file = join(folder.path, 'export.jsonl.gz');
  await writeExportFile(file, writeExport(readHistory(copy, folder, environments, live))).catch((error: unknown) => {
    progress(`Nothing was imported. Run the same command again to resume: what was fetched is in ${folder.path}.`);
    explainSource(error);
  });
  progress('Importing…');
  const reply = await importFile(target, file);
  await folder.remove();
  progress('Comparing verdicts…');
  return { reply, ...(await compareVerdicts(source, target, live)) };
}

/** The usual advice for a 401 names the variables of the other broker. */
function explainSource(error: unknown): never {
  if (!(error instanceof BrokerError && error.status === 401)) throw error;
  throw new InputError(
    'The source answered 401. Give its credentials with --from-token, or --from-username and --from-password.',
  );
}

async function* readHistory(
  { source, progress }: Copy,
  folder: WorkFolder,
  environments: readonly ExportRecord[],
  live: readonly Live[],
): AsyncGenerator<ExportRecord> {
  yield* environments;
  const versions = new Map<string, Set<string>>();
  const pacticipants = uniqueBy(await listOf(source, '/pacticipants', 'pacticipants'), (item) => textAt(item, 'name'));
  for (const [index, item] of pacticipants.entries()) {
    const [name, numbers] = [requiredText(item, 'name'), new Set<string>()];
    progress(`Reading versions (${index + 1}/${pacticipants.length}): ${name}`);
    versions.set(name, numbers);
    for await (const record of readPacticipant(source, item)) {
      if (record.type === 'version') numbers.add(record.version);
      yield record;
    }
  }

  const integrations = uniqueBy(
    (await listOf(source, '/integrations', 'integrations')).map((item) => ({
      consumer: requiredText(item, 'consumer', 'name'),
      provider: requiredText(item, 'provider', 'name'),
    })),
    (integration) => JSON.stringify(integration),
  );
  for (const [index, integration] of integrations.entries()) {
    progress(
      `Reading pacts and results (${index + 1}/${integrations.length}): ${integration.consumer} with ${integration.provider}`,
    );
    yield* readPacts({ source, folder, versions }, integration);
  }
  yield* live;
}
