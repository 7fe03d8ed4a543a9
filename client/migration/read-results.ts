import type { ExportRecord } from '../../contracts/export-file/records.js';
import { uniqueBy } from '../../contracts/group-by.js';
import { InputError } from '../../contracts/input-error.js';
import type { Json } from '../../contracts/json.js';
import { readPlainJson } from '../../contracts/read-json.js';
import type { BrokerClient } from '../broker-client.js';
import { oddReply } from '../broker-error.js';
import { brokerPath } from '../broker-path.js';
import { textAt, valueAt } from '../reply-fields.js';
import type { Integration, Reading } from './read-pacts.js';
import { fewAtOnce, optionalText, requiredText, timeIn } from './source.js';

/** A pact's identity here and in the source, and a version that has it. Results belong to the content. */
export interface Content {
  readonly hash: string;
  readonly sha: string;
  readonly consumerVersion: string;
}

interface Listed extends Content {
  /** The source counts its results up, which orders them where their times are the same. */
  readonly number: number;
  readonly providerVersion: string;
  readonly success: boolean;
  readonly createdAt: string;
}

/** The matrix has no pages, only a limit. */
const ROW_LIMIT = 1000;

export async function* readResults(
  reading: Reading,
  integration: Integration,
  contents: readonly Content[],
): AsyncGenerator<ExportRecord<'verification'>> {
  const { source, folder, versions } = reading;
  const { consumer, provider } = integration;
  const lists: Listed[][] = [];
  for (const content of contents) lists.push(await listResults(reading, integration, content));
  const listed = uniqueBy(lists.flat(), ({ sha, number }) => `${sha} ${number}`)
    .filter(({ providerVersion }) => versions.get(provider)?.has(providerVersion))
    .sort((a, b) => a.number - b.number);

  const detailed = fewAtOnce(listed, async (result) => {
    const path = brokerPath`/pacts/provider/${provider}/consumer/${consumer}/pact-version/${result.sha}/verification-results/${String(result.number)}`;
    const text = await folder.remembered(`${path} ${result.createdAt}`, async () =>
      JSON.stringify(await source.request('GET', path)),
    );
    return { ...result, details: readPlainJson(text, 'The result') };
  });
  const attempts = new Map<string, number>();
  for await (const { hash, providerVersion, success, createdAt, details } of detailed) {
    const attempt = (attempts.get(hash + providerVersion) ?? 0) + 1;
    attempts.set(hash + providerVersion, attempt);
    yield {
      type: 'verification',
      ...integration,
      hash,
      providerVersion,
      attempt,
      success,
      wip: false,
      createdAt,
      failures: null,
      buildUrl: optionalText(details, 'buildUrl'),
      verifiedBy: valueAt(details, 'verifiedBy') ?? null,
      testResults: valueAt(details, 'testResults') ?? null,
    };
  }
}

/** A reply that fills the limit may be cut, so then each provider version is asked for by itself. */
async function listResults(
  { source, versions }: Reading,
  integration: Integration,
  content: Content,
): Promise<Listed[]> {
  const { consumer, provider } = integration;
  const both = [
    ['q[][pacticipant]', consumer],
    ['q[][version]', content.consumerVersion],
    ['q[][pacticipant]', provider],
  ];
  const resultsIn = (rows: readonly Json[]): Listed[] =>
    rows.flatMap((row) => resultOf(row, integration, content) ?? []);
  const all = await matrixRows(source, both);
  if (all.length < ROW_LIMIT) return resultsIn(all);

  const lists: Listed[][] = [];
  const ofEach = fewAtOnce([...(versions.get(provider)?.keys() ?? [])], async (version) => {
    const pair = [...both, ['q[][version]', version]];
    const rows = await matrixRows(source, pair);
    // Of a pair that was run more often still, the result that counts must be among those that are kept.
    return rows.length < ROW_LIMIT ? rows : [...rows, ...(await matrixRows(source, [...pair, ['latestby', 'cvpv']]))];
  });
  for await (const rows of ofEach) lists.push(resultsIn(rows));
  return lists.flat();
}

export async function matrixRows(source: BrokerClient, query: string[][]): Promise<Json[]> {
  const search = [...query, ['limit', `${ROW_LIMIT}`]].map(
    ([key, value = '']) => `${key}=${encodeURIComponent(value)}`,
  );
  const rows = valueAt(await source.request('GET', `/matrix?${search.join('&')}`), 'matrix');
  if (!Array.isArray(rows)) throw oddReply(source.baseUrl, 'matrix');
  return rows;
}

/** The matrix also has rows with no result, of overwritten pacts, and of the provider's own pact with the consumer. */
function resultOf(row: Json, { consumer, provider }: Integration, content: Content): Listed | undefined {
  const result = valueAt(row, 'verificationResult');
  if (result == null || textAt(row, 'consumer', 'name') !== consumer || textAt(row, 'provider', 'name') !== provider)
    return undefined;
  const href = textAt(result, '_links', 'self', 'href') ?? '';
  const [, sha, number] = /\/pact-version\/(\w+)\/(?:metadata\/[^/]*\/)?verification-results\/(\d+)/.exec(href) ?? [];
  // It may be the failure that holds a version back.
  if (sha === undefined)
    throw new InputError(`The source has a result for ${consumer} and ${provider} that is not of a pact: ${href}`);
  if (sha !== content.sha) return undefined;
  return {
    ...content,
    number: Number(number),
    providerVersion: requiredText(row, 'provider', 'version', 'number'),
    success: valueAt(result, 'success') === true,
    createdAt: timeIn(result, 'verifiedAt'),
  };
}
