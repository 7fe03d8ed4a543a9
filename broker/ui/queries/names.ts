import type { Db } from '../../db/tables.js';

/** For the choices of a form. */
export async function namesOf(db: Db, table: 'pacticipants' | 'environments'): Promise<string[]> {
  const rows = await db.selectFrom(table).select('name').orderBy('name').execute();
  return rows.map(({ name }) => name);
}
