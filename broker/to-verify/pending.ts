import { sql, type Expression, type SelectQueryBuilder } from 'kysely';
import type { Time } from '../db/clock.js';
import { listed, textIn } from '../db/json.js';
import type { Db, Flag, RefKind, Tables } from '../db/tables.js';

/** The branch, or else the tags, of the provider version that is about to verify. */
export type ProviderRefs = { readonly kind: RefKind; readonly names: readonly string[] } | undefined;

interface Asking {
  name: string;
  /** When the ref began, for each question. Null when it has not. */
  pending: Time | null;
  wip: Time | null;
}

/** The rows of the table `asking`, which `hasPassed` reads. */
export function providerRefs(
  db: Db,
  providerId: Expression<number>,
  kind: RefKind = 'branch',
  names: Expression<readonly object[]>,
): SelectQueryBuilder<Tables & { asked: { value: unknown } }, 'asked', Asking> {
  const name = textIn('asked', 'name');
  const began = (table: 'refs' | 'ref_versions') =>
    db
      .selectFrom(table)
      .select('created_at')
      .where('pacticipant_id', '=', providerId)
      .where('kind', '=', sql.lit(kind))
      .where('name', '=', name);
  const firstVersion = began('ref_versions').orderBy('version_id').limit(sql.lit(1));
  // As in the Pact Broker, a branch outlives its deleted versions for the one question and not for the other.
  const created = kind === 'branch' ? began('refs') : firstVersion;
  return db.selectFrom(listed(names, 'asked')).select([name.as('name'), created.as('pending'), firstVersion.as('wip')]);
}

/**
 * Whether the contract of `publications as pu` has passed for every ref that is asking: on that ref, or on another one
 * before this one began. With no ref, any pass counts. A pass that was made as work in progress does not end that state.
 */
export function hasPassed(db: Db, kind: RefKind | undefined, question: 'pending' | 'wip'): Expression<Flag> {
  let passes = db
    .selectFrom('verifications as pass')
    .select(sql.lit(1).as('found'))
    .where('pass.contract_id', '=', sql.ref<number>('pu.contract_id'))
    .where('pass.success', '=', sql.lit(1));
  if (question === 'wip') passes = passes.where('pass.wip', '=', sql.lit(0));
  if (kind === undefined) return sql`coalesce(${passes.limit(sql.lit(1))}, 0)`;
  const began = sql.ref(`asking.${question}`);
  const counting = passes
    .innerJoin('ref_versions as place', 'place.version_id', 'pass.provider_version_id')
    .where('place.kind', '=', sql.lit(kind))
    .where(sql<boolean>`(place.name = asking.name or ${began} is null or pass.created_at < ${began})`)
    .limit(sql.lit(1));
  return sql`(select min(coalesce(${counting}, 0)) from asking)`;
}
