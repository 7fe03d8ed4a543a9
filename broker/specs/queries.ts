import type { Selectable } from 'kysely';
import { statement, onlyRow, type Arguments } from '../db/statement.js';
import type { Db, Tables } from '../db/tables.js';

const withHash = statement((db, argument: Arguments<{ hash: string }>) =>
  db.selectFrom('specs').select('content').where('hash', '=', argument('hash')),
);

export async function specContent(db: Db, hash: string): Promise<string> {
  return onlyRow(await withHash(db, { hash })).content;
}

export function specPublicationsOf(db: Db, versionId: number): Promise<Selectable<Tables['spec_publications']>[]> {
  return db
    .selectFrom('spec_publications')
    .selectAll()
    .where('version_id', '=', versionId)
    .orderBy('kind', 'desc')
    .execute();
}

/** The numbers of a provider's newest versions that have a spec, newest first. */
export async function versionsWithSpecs(db: Db, providerId: number, most: number): Promise<string[]> {
  const rows = await db
    .selectFrom('spec_publications as s')
    .innerJoin('versions as v', 'v.id', 's.version_id')
    .select('v.number')
    .where('s.provider_id', '=', providerId)
    .orderBy('s.version_id', 'desc')
    .limit(most * 2)
    .execute();
  return [...new Set(rows.map(({ number }) => number))].slice(0, most);
}
