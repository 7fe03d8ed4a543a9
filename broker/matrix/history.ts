import { sql, type Expression, type SqlBool } from 'kysely';
import type { ContractKind } from '../../contracts/findings.js';
import { listed, numberIn } from '../db/json.js';
import type { Db } from '../db/tables.js';
import type { Pair } from '../gate/evidence.js';
import type { Counts } from '../gate/verdict.js';
import { newestResultId } from '../verifications/queries.js';
import { loadVersions } from '../versions/details.js';
import { pairFrom } from './gather.js';
import type { Display } from './question.js';

/** A part of one integration's past. A side with no list of ids has all its versions. */
export interface Stretch {
  readonly consumerId: number;
  readonly providerId: number;
  readonly providerName: string;
  readonly kind: ContractKind;
  readonly consumerVersionIds?: readonly number[];
  readonly providerVersionIds?: readonly number[];
  /** Leaves out consumer versions that have no result. */
  readonly verifiedOnly?: boolean;
}

function isAmong(db: Db, column: string, ids: readonly number[] | undefined): Expression<SqlBool> {
  if (ids === undefined) return sql.lit(true);
  return sql`${sql.ref(column)} in ${db
    .selectFrom(
      listed(
        ids.map((id) => ({ id })),
        'wanted',
      ),
    )
    .select(numberIn('wanted', 'id').as('id'))}`;
}

function publicationsIn(db: Db, { consumerId, providerId, kind, consumerVersionIds }: Stretch) {
  return db
    .selectFrom('publications as pu')
    .where((eb) => eb.and({ 'pu.consumer_id': consumerId, 'pu.provider_id': providerId, 'pu.kind': kind }))
    .where(isAmong(db, 'pu.version_id', consumerVersionIds));
}

/** A row for each replay result, and one for each consumer version that has none. Newest first. */
export async function rowsIn(
  db: Db,
  stretch: Stretch,
  { latestby, success, limit }: Display,
  offset = 0,
): Promise<Pair[]> {
  const lastOfAll = db
    .selectFrom('verifications as last')
    .select('last.id')
    .where('last.contract_id', '=', sql.ref<number>('pu.contract_id'))
    .where(isAmong(db, 'last.provider_version_id', stretch.providerVersionIds))
    .orderBy('last.provider_version_id', 'desc')
    .orderBy('last.id', 'desc')
    .limit(1);
  let rows = publicationsIn(db, stretch)
    .innerJoin('contracts as c', 'c.id', 'pu.contract_id')
    .leftJoin('verifications as r', (join) => {
      if (latestby === 'cvp' || latestby === 'cp') return join.on('r.id', '=', lastOfAll);
      const all = join
        .onRef('r.contract_id', '=', 'pu.contract_id')
        .on(isAmong(db, 'r.provider_version_id', stretch.providerVersionIds));
      return latestby === 'cvpv'
        ? all.on('r.id', '=', newestResultId(db, 'r.contract_id', 'r.provider_version_id'))
        : all;
    })
    .select([
      'pu.version_id',
      'c.id as contractId',
      'pu.kind',
      'c.hash',
      'pu.created_at as publishedAt',
      'r.provider_version_id as providerVersionId',
    ])
    .select(['r.id as resultId', 'r.success', 'r.created_at as verifiedAt', 'r.failures'])
    .orderBy('pu.version_id', 'desc')
    .orderBy('r.provider_version_id', 'desc')
    .orderBy('r.id', 'desc');
  if (stretch.verifiedOnly) rows = rows.where('r.id', 'is not', null);
  if (success)
    rows = rows.where(
      sql`coalesce(r.success, -1)`,
      'in',
      success.map((each) => (each === null ? -1 : Number(each))),
    );
  const found = await rows
    .limit(latestby === 'cp' ? 1 : limit)
    .offset(offset)
    .execute();
  const versions = await loadVersions(
    db,
    found.flatMap((row) => [row.version_id, row.providerVersionId ?? row.version_id]),
  );
  return found.flatMap(
    (row) => pairFrom(row.version_id, { ...row, providerName: stretch.providerName }, versions) ?? [],
  );
}

/** Counts every pair by its newest result. It works by content, since the pairs themselves can be millions. */
export async function countsIn(db: Db, stretch: Stretch): Promise<Omit<Counts, 'ignored'>> {
  const results = (success: 0 | 1) =>
    db
      .selectFrom('verifications as r')
      .select(({ fn }) => fn.countAll<number>().as('results'))
      .where('r.contract_id', '=', sql.ref<number>('pu.contract_id'))
      .where('r.success', '=', success)
      .where(isAmong(db, 'r.provider_version_id', stretch.providerVersionIds))
      .where('r.id', '=', newestResultId(db, 'r.contract_id', 'r.provider_version_id'))
      .$asScalar();
  const contents = await publicationsIn(db, stretch)
    .groupBy('pu.contract_id')
    .select(({ fn }) => [fn.countAll<number>().as('versions'), results(1).as('passes'), results(0).as('failures')])
    .execute();
  const total = (each: (content: (typeof contents)[number]) => number): number =>
    contents.reduce((sum, content) => sum + content.versions * each(content), 0);
  return {
    success: total(({ passes }) => passes),
    failed: total(({ failures }) => failures),
    unknown: stretch.verifiedOnly ? 0 : total(({ passes, failures }) => Number(passes + failures === 0)),
  };
}
