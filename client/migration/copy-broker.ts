import { join } from 'node:path';
import { writeExport } from '../../contracts/export-file/frame.js';
import type { ExportRecord } from '../../contracts/export-file/records.js';
import { uniqueBy } from '../../contracts/group-by.js';
import { InputError } from '../../contracts/input-error.js';
import type { Json } from '../../contracts/json.js';
import type { BrokerClient } from '../broker-client.js';
import { BrokerError } from '../broker-error.js';
import { textAt, valueAt } from '../reply-fields.js';
import { compareVerdicts, type Difference } from './compare-verdicts.js';
import { readEnvironments, type Places } from './read-environments.js';
import { readPacticipant, type Versions } from './read-pacticipant.js';
import { readPacts, type Integration, type Reading } from './read-pacts.js';
import { matrixRows } from './read-results.js';
import { listOf, MoreThanPacts, requiredText } from './source.js';
import { exportTo, importFile, writeExportFile } from './transfer.js';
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
  const places = await readEnvironments(source).catch(explainSource);
  const folder = await WorkFolder.open(copy.workDir, source.baseUrl);
  const file = join(folder.path, 'export.jsonl.gz');
  await fetchInto(file, copy, readHistory(copy, folder, places)).catch((error: unknown) => {
    progress(`Nothing was imported. Run the same command again to resume: what was fetched is in ${folder.path}.`);
    explainSource(error);
  });
  progress('Importing…');
  const reply = await importFile(target, file);
  await folder.remove();
  progress('Comparing verdicts…');
  return { reply, ...(await compareVerdicts(source, target, places.live)) };
}

async function fetchInto(
  file: string,
  { source, progress }: Copy,
  history: AsyncIterable<ExportRecord>,
): Promise<void> {
  try {
    await writeExportFile(file, writeExport(history));
  } catch (error) {
    if (!(error instanceof MoreThanPacts)) throw error;
    progress('The source is a Troth with specs or GraphQL operations. Reading its export…');
    await exportTo(source, (text) => writeExportFile(file, text)).catch((refusal: unknown) => {
      throw refusal instanceof BrokerError && [401, 403].includes(refusal.status ?? 0) ? error : refusal;
    });
  }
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
  { environments, live }: Places,
): AsyncGenerator<ExportRecord> {
  yield* environments;
  const versions = new Map<string, Versions>();
  const pacticipants = uniqueBy(await listOf(source, '/pacticipants', 'pacticipants'), (item) => textAt(item, 'name'));
  for (const [index, item] of pacticipants.entries()) {
    const [name, own] = [requiredText(item, 'name'), new Map<string, string[]>()];
    progress(`Reading versions (${index + 1}/${pacticipants.length}): ${name}`);
    versions.set(name, own);
    yield* readPacticipant(source, item, own);
  }

  const integrations = await integrationsOf(source, versions);
  await checkForOperations(source, integrations);
  for (const [index, integration] of integrations.entries()) {
    progress(
      `Reading pacts and results (${index + 1}/${integrations.length}): ${integration.consumer} with ${integration.provider}`,
    );
    yield* readPacts({ source, folder, versions }, integration);
  }
  yield* live;
}

/** Those that the source lists, and those that its versions link to, so that a gap in one list loses no pact. */
async function integrationsOf(source: BrokerClient, versions: Reading['versions']): Promise<Integration[]> {
  const listed = (await listOf(source, '/integrations', 'integrations')).map((item) => ({
    consumer: requiredText(item, 'consumer', 'name'),
    provider: requiredText(item, 'provider', 'name'),
  }));
  const linked = [...versions].flatMap(([consumer, own]) =>
    [...new Set([...own.values()].flat())].map((provider) => ({ consumer, provider })),
  );
  return uniqueBy([...listed, ...linked], (integration) => JSON.stringify(integration));
}

/** A Troth's matrix has a row for each kind of contract that an integration has. */
async function checkForOperations(source: BrokerClient, integrations: readonly Integration[]): Promise<void> {
  if (valueAt(await source.request('GET', '/'), '_links', 'troth:owed-verifications') === undefined) return;
  for (const { consumer, provider } of integrations) {
    const both = [consumer, provider].map((name) => ['q[][pacticipant]', name]);
    for (const row of await matrixRows(source, [...both, ['latestby', 'cp']]))
      if (textAt(row, 'pact', '_links', 'self', 'href')?.includes('/graphql-operations/provider/'))
        throw new MoreThanPacts();
  }
}
