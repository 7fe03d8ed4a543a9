import { sql, type Expression, type SelectQueryBuilder, type SqlBool } from 'kysely';
import type { Time } from '../db/clock.js';
import type { Db, Tables } from '../db/tables.js';

export interface Retention {
  /** Whatever was touched at this time or later stays. */
  readonly since: Time;
  /** How many of each pacticipant's newest versions stay: at least one. */
  readonly keepVersions: number;
  /** Whether a tag protects only its head, unless it is one of `keepTags`. */
  readonly includeTagged: boolean;
  readonly keepTags: readonly string[];
}

type Versions = SelectQueryBuilder<Tables & { v: Tables['versions'] }, 'v', { id: number; pacticipant_id: number }>;

const column = (name: string): Expression<never> => sql.ref<never>(name);
const one = sql.lit(1).as('one');

/** Old versions that no question can pick except by their number, and that nothing has happened to lately. */
export function idleVersions(db: Db, retention: Retention): Versions {
  const newerOnes = db
    .selectFrom('versions as newer')
    .select('newer.id')
    .where('newer.pacticipant_id', '=', column('v.pacticipant_id'))
    .orderBy('newer.id', 'desc')
    .limit(1)
    .offset(retention.keepVersions - 1);
  const reasonsToStay = [...recentActivity(db, retention.since), keptByRef(db, retention), latestContract(db)];
  return db
    .selectFrom('versions as v')
    .select(['v.id', 'v.pacticipant_id'])
    .where('v.created_at', '<', retention.since)
    .where('v.id', '<', newerOnes)
    .where(({ and }) => and(reasonsToStay.map(lacks)));
}

/** A scalar subquery, which PostgreSQL runs for each row and cannot turn into a join over the whole table. */
const lacks = (rows: Expression<unknown>): Expression<SqlBool> => sql`(select 1 from ${rows} as found limit 1) is null`;

/** A version that was live until lately is the one that a rollback needs. */
function recentActivity(db: Db, since: Time): Expression<unknown>[] {
  const deployments = db
    .selectFrom('deployments')
    .select(one)
    .where('version_id', '=', column('v.id'))
    .where((eb) => eb.or([eb('ended_at', 'is', null), eb('ended_at', '>=', since)]));
  const results = db.selectFrom('verifications').select(one).where('provider_version_id', '=', column('v.id'));
  const additions = (['publications', 'spec_publications', 'ref_versions'] as const).map((table) =>
    db.selectFrom(table).select(one).where('version_id', '=', column('v.id')).where('created_at', '>=', since),
  );
  return [deployments, results.where('created_at', '>=', since), ...additions];
}

function othersOnRef(db: Db, side: '<' | '>') {
  return db
    .selectFrom('ref_versions as other')
    .select(one)
    .where('other.pacticipant_id', '=', column('place.pacticipant_id'))
    .where('other.kind', '=', column('place.kind'))
    .where('other.name', '=', column('place.name'))
    .where('other.version_id', side, column('place.version_id'));
}

/** Heads; the first version on a provider's branch or tag, which dates it for pending pacts; and tags, for `--all`. */
function keptByRef(db: Db, { includeTagged, keepTags }: Retention): Expression<unknown> {
  const consumers = db.selectFrom('integrations').select(one).where('provider_id', '=', column('v.pacticipant_id'));
  return db
    .selectFrom('ref_versions as place')
    .select(one)
    .where('place.version_id', '=', column('v.id'))
    .where((eb) => {
      const isKeptName = includeTagged ? eb.or(keepTags.map((tag) => eb('place.name', '=', tag))) : sql.lit(true);
      return eb.or([
        eb.and([eb('place.kind', '=', 'tag'), isKeptName]),
        lacks(othersOnRef(db, '>')),
        eb.and([lacks(othersOnRef(db, '<')), eb.not(lacks(consumers))]),
      ]);
    });
}

/** The latest contract with a provider, overall or on a branch or tag, which is not the head's once it is dropped. */
function latestContract(db: Db): Expression<unknown> {
  const later = db
    .selectFrom('publications as later')
    .select(one)
    .where('later.consumer_id', '=', column('pu.consumer_id'))
    .where('later.provider_id', '=', column('pu.provider_id'))
    .where('later.kind', '=', column('pu.kind'));
  const laterOnRef = othersOnRef(db, '>').where(({ not }) =>
    not(lacks(later.where('later.version_id', '=', column('other.version_id')))),
  );
  const refsThatItEnds = db
    .selectFrom('ref_versions as place')
    .select(one)
    .where('place.version_id', '=', column('pu.version_id'))
    .where(lacks(laterOnRef));
  return db
    .selectFrom('publications as pu')
    .select(one)
    .where('pu.version_id', '=', column('v.id'))
    .where(({ or, not }) =>
      or([lacks(later.where('later.version_id', '>', column('pu.version_id'))), not(lacks(refsThatItEnds))]),
    );
}
