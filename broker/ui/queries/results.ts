import { sql } from 'kysely';
import { uniqueBy } from '../../../contracts/group-by.js';
import { statement, type Arguments } from '../../db/statement.js';
import type { Db } from '../../db/tables.js';
import type { Pair } from '../../gate/evidence.js';
import { pairFrom, type ResultColumns } from '../../matrix/gather.js';
import { loadVersions } from '../../versions/details.js';
import { stateOf, type State } from '../state.js';
import { publicationsBefore, publicationsOf, type Publication } from './publications.js';
import { NEWEST, versionIdsOf, type VersionChoice } from './versions.js';

export interface ResultFilter {
  readonly consumer: VersionChoice;
  readonly provider: VersionChoice;
  readonly state?: State;
}

/** The ids of the versions at which a page of results starts. */
export interface Cursor {
  readonly consumer: number;
  readonly provider: number;
}

export const start: Cursor = { consumer: NEWEST, provider: NEWEST };

/** How far one page looks, however few rows the filter lets through. */
const MAX_VERSIONS_READ = 100;
const MAX_RESULTS_READ = 1000;

const resultsOf = statement(
  (db, argument: Arguments<{ contractId: number; from: number; upTo: number; branch: string; most: number }>) =>
    db
      .selectFrom('verifications as r')
      .select([
        'r.id as resultId',
        'r.success',
        'r.created_at as verifiedAt',
        'r.failures',
        'r.provider_version_id as providerVersionId',
      ])
      .select(({ selectFrom }) =>
        selectFrom('ref_versions as b')
          .select('b.name')
          .whereRef('b.version_id', '=', 'r.provider_version_id')
          .where('b.kind', '=', sql.lit('branch'))
          .where('b.name', '=', argument('branch'))
          .as('branch'),
      )
      .where('r.contract_id', '=', argument('contractId'))
      .where('r.provider_version_id', '>=', argument('from'))
      .where('r.provider_version_id', '<=', argument('upTo'))
      .orderBy('r.provider_version_id', 'desc')
      .orderBy('r.id', 'desc')
      .limit(argument('most')),
);

type Row = Publication & ResultColumns & { readonly providerVersionId: number | null };

const noResult = { resultId: null, success: null, verifiedAt: null, failures: null, providerVersionId: null };

/**
 * An integration's replays, newest first: the result that counts for each pair, and a row for a pact that has none.
 * A pact that never changes makes millions of pairs, so this reads a bounded stretch and says where to go on.
 */
export async function pageOfResults(
  db: Db,
  filter: ResultFilter,
  from: Cursor,
  size: number,
): Promise<{ pairs: Pair[]; next?: Cursor }> {
  const { rows, next } = await walk(db, filter, from, size);
  const versions = await loadVersions(
    db,
    rows.flatMap((row) => [row.versionId, row.providerVersionId ?? row.versionId]),
  );
  return {
    pairs: rows.flatMap((row) => pairFrom(row.versionId, { ...row, contractId: row.id }, versions) ?? []),
    next,
  };
}

async function walk(
  db: Db,
  { consumer, provider, state }: ResultFilter,
  from: Cursor,
  size: number,
): Promise<{ rows: Row[]; next?: Cursor }> {
  const integration = { consumerId: consumer.pacticipantId, providerId: provider.pacticipantId };
  // Every pact gives at least one row, unless the results are filtered.
  const reach = (state ?? provider.branch) === undefined ? size : MAX_VERSIONS_READ;
  const ids =
    (consumer.branch ?? consumer.versionId) === undefined
      ? (await publicationsBefore(db, integration, 'pact', Math.min(from.consumer + 1, NEWEST), reach + 1)).map(
          ({ versionId }) => versionId,
        )
      : await versionIdsOf(db, consumer, reach + 1, from.consumer);
  const publications = await publicationsOf(db, ids.slice(0, reach), provider.pacticipantId);
  const branch = provider.versionId === undefined ? provider.branch : undefined;
  const rows: Row[] = [];
  let read = 0;
  for (const publication of publications.filter(({ kind }) => kind === 'pact')) {
    const at = (upTo: number): Cursor => ({ consumer: publication.versionId, provider: upTo });
    if (rows.length === size || read >= MAX_RESULTS_READ) return { rows, next: at(NEWEST) };
    const upTo = publication.versionId === from.consumer ? from.provider : NEWEST;
    const most = (state ?? branch) === undefined ? size + 1 : MAX_RESULTS_READ;
    const range = { from: provider.versionId ?? 0, upTo: Math.min(upTo, provider.versionId ?? NEWEST) };
    const results = await resultsOf(db, { contractId: publication.id, ...range, branch: branch ?? '', most });
    read += results.length;
    const chosen = uniqueBy(results, (result) => result.providerVersionId).filter(
      (result) => result.branch === (branch ?? null),
    );
    for (const result of chosen.filter(({ success }) => state === undefined || state === stateOf(success === 1))) {
      if (rows.length === size) return { rows, next: at(result.providerVersionId) };
      rows.push({ ...publication, ...result });
    }
    const cutAt = results[most - 1];
    if (cutAt !== undefined && provider.versionId === undefined) return { rows, next: at(cutAt.providerVersionId - 1) };
    if (chosen.length === 0 && upTo === NEWEST && (state ?? 'unknown') === 'unknown')
      rows.push({ ...publication, ...noResult });
  }
  const further = ids[reach];
  return { rows, next: further === undefined ? undefined : { consumer: further, provider: NEWEST } };
}
