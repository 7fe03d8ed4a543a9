import { sql, type Expression } from 'kysely';
import { groupBy } from '../../contracts/group-by.js';
import type { Time } from '../db/clock.js';
import { listed, numberIn } from '../db/json.js';
import { statement, type Arguments } from '../db/statement.js';
import type { Db, RefKind } from '../db/tables.js';
import type { Page } from '../http/paging.js';
import { notFound } from '../http/problem.js';

/** A consumer version's pact with a provider, without its content. */
export interface PublishedPact {
  readonly providerId: number;
  readonly provider: string;
  readonly consumerId: number;
  readonly consumer: string;
  readonly versionId: number;
  readonly version: string;
  readonly contractId: number;
  readonly hash: string;
  readonly createdAt: Time;
}

export const pactColumns = [
  'provider.id as providerId',
  'provider.name as provider',
  'consumer.id as consumerId',
  'consumer.name as consumer',
  'v.id as versionId',
  'v.number as version',
  'c.id as contractId',
  'c.hash',
  'pu.created_at as createdAt',
] as const;

export interface PactFilter {
  readonly providerId?: number;
  readonly consumerId?: number;
  readonly versionId?: number;
  readonly branch?: string;
  readonly mainBranch?: boolean;
  readonly tag?: string;
  readonly untagged?: boolean;
  /** Only what comes before this one, with other content. */
  readonly distinctBefore?: Pick<PublishedPact, 'versionId' | 'contractId'>;
  /** Only the newest of each integration. */
  readonly latest?: boolean;
}

const [providerId, consumerId] = [sql.ref<number>('i.provider_id'), sql.ref<number>('i.consumer_id')];

/** The ids of the consumer versions that have a pact, newest first, in a query that has `integrations as i`. */
export function pactVersions(
  db: Db,
  ref?: { kind: RefKind; name: Expression<string | null> },
): ReturnType<typeof pactsOf> {
  if (ref === undefined) {
    return pactsOf(db).where('x.consumer_id', '=', consumerId).orderBy('x.version_id', 'desc');
  }
  return db
    .selectFrom('ref_versions as xr')
    .innerJoin('publications as x', 'x.version_id', 'xr.version_id')
    .select('x.version_id')
    .where('xr.pacticipant_id', '=', consumerId)
    .where('xr.kind', '=', sql.lit(ref.kind))
    .where('xr.name', '=', ref.name)
    .where('x.provider_id', '=', providerId)
    .where('x.kind', '=', sql.lit('pact'))
    .orderBy('xr.version_id', 'desc');
}

function pactsOf(db: Db) {
  return db
    .selectFrom('publications as x')
    .select('x.version_id')
    .where('x.provider_id', '=', providerId)
    .where('x.kind', '=', sql.lit('pact'));
}

function refOf({ branch, mainBranch, tag }: PactFilter): Parameters<typeof pactVersions>[1] {
  if (tag !== undefined) return { kind: 'tag', name: sql.val(tag) };
  if (branch !== undefined) return { kind: 'branch', name: sql.val(branch) };
  return mainBranch ? { kind: 'branch', name: sql.ref('consumer.main_branch') } : undefined;
}

/** By provider and consumer, and then newest first. */
export function listPacts(db: Db, filter: PactFilter, page?: Pick<Page, 'size' | 'offset'>): Promise<PublishedPact[]> {
  const { distinctBefore: later, versionId } = filter;
  let versions = pactVersions(db, refOf(filter));
  if (later)
    versions = versions.where('x.version_id', '<', later.versionId).where('x.contract_id', '!=', later.contractId);
  if (filter.untagged) {
    versions = versions.where(({ not, exists, selectFrom }) =>
      not(
        exists(
          selectFrom('ref_versions as t')
            .select('t.name')
            .whereRef('t.version_id', '=', 'x.version_id')
            .where('t.kind', '=', 'tag'),
        ),
      ),
    );
  }
  let pacts = db
    .selectFrom('integrations as i')
    .innerJoin('pacticipants as provider', 'provider.id', 'i.provider_id')
    .innerJoin('pacticipants as consumer', 'consumer.id', 'i.consumer_id')
    .innerJoin('publications as pu', (join) =>
      join
        .onRef('pu.provider_id', '=', 'i.provider_id')
        // The latest version implies its consumer, and naming it would let PostgreSQL walk all of its pacts.
        .on(filter.latest ? sql.lit(true) : sql<boolean>`pu.consumer_id = i.consumer_id`)
        .on('pu.kind', '=', 'pact'),
    )
    .innerJoin('versions as v', 'v.id', 'pu.version_id')
    .innerJoin('contracts as c', 'c.id', 'pu.contract_id')
    .where((eb) =>
      eb.and({ 'i.provider_id': filter.providerId, 'i.consumer_id': filter.consumerId, 'pu.version_id': versionId }),
    )
    .select(pactColumns);
  pacts = filter.latest
    ? pacts.where('pu.version_id', '=', versions.limit(1))
    : pacts.where(({ exists }) =>
        exists(versions.clearOrderBy().where('x.version_id', '=', sql.ref<number>('pu.version_id'))),
      );
  if (filter.providerId === undefined) pacts = pacts.orderBy('provider.name');
  if (filter.consumerId === undefined) pacts = pacts.orderBy('consumer.name');
  pacts = pacts.orderBy('pu.version_id', 'desc');
  return (page ? pacts.limit(page.size).offset(page.offset) : pacts).execute();
}

const contentWithId = statement((db, argument: Arguments<{ id: number }>) =>
  db.selectFrom('contracts').select('content').where('id', '=', argument('id')),
);

/** The text of a pact, with an `_id` on each interaction, or of a set of operations. */
export async function contentOf(db: Db, contractId: number): Promise<string> {
  const [row] = await contentWithId(db, { id: contractId });
  if (row === undefined) throw notFound('The contract has just been deleted.');
  return row.content;
}

/** For each of these versions, the names of the providers that it has a pact with. */
export async function pactProvidersOf(
  db: Db,
  versions: readonly { id: number }[],
): Promise<(version: { id: number }) => string[]> {
  const rows = await db
    .selectFrom(
      listed(
        versions.map(({ id }) => ({ id })),
        'asked',
      ),
    )
    .innerJoin('publications as pu', (join) => join.on('pu.version_id', '=', numberIn('asked', 'id')))
    .innerJoin('pacticipants as provider', 'provider.id', 'pu.provider_id')
    .where('pu.kind', '=', 'pact')
    .select(['pu.version_id', 'provider.name'])
    .orderBy('provider.name')
    .execute();
  const providers = groupBy(rows, (row) => row.version_id);
  return ({ id }) => providers.get(id)?.map(({ name }) => name) ?? [];
}
