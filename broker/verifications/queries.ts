import { sql, type Expression, type Selectable } from 'kysely';
import type { Db, Tables } from '../db/tables.js';

export interface Verification extends Selectable<Tables['verifications']> {
  readonly providerVersion: string;
}

/** The result with this id. Without one, that of the latest provider version to have run the contract. */
export function findVerification(db: Db, contractId: number, id?: number): Promise<Verification | undefined> {
  return db
    .selectFrom('verifications as r')
    .innerJoin('versions as v', 'v.id', 'r.provider_version_id')
    .selectAll('r')
    .select('v.number as providerVersion')
    .where((eb) => eb.and({ 'r.contract_id': contractId, 'r.id': id }))
    .orderBy('r.provider_version_id', 'desc')
    .orderBy('r.id', 'desc')
    .limit(1)
    .executeTakeFirst();
}

/** The id of the result that counts for a contract and a provider version, given the columns that hold their ids. */
export function newestResultId(
  db: Db,
  contractColumn: string,
  providerVersionColumn: string,
): Expression<number | null> {
  return db
    .selectFrom('verifications as newest')
    .select('newest.id')
    .where('newest.contract_id', '=', sql.ref<number>(contractColumn))
    .where('newest.provider_version_id', '=', sql.ref<number>(providerVersionColumn))
    .orderBy('newest.id', 'desc')
    .limit(sql.lit(1))
    .$asScalar();
}
