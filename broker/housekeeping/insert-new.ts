import { sql, type Insertable } from 'kysely';
import { byShape, statement, type Arguments } from '../db/statement.js';
import type { Db, Tables } from '../db/tables.js';

const inserting = byShape(({ table, columns }: { table: string; columns: string[] }) =>
  statement((db, argument: Arguments<Record<string, unknown>>) => {
    const names = sql.join(columns.map((column) => sql.ref(column)));
    const values = sql.join(columns.map((column) => argument(column)));
    const insert = sql`insert into ${sql.table(table)} (${names}) values (${values}) on conflict do nothing returning 1`;
    return { compile: () => insert.compile(db) };
  }),
);

/** Inserts a row unless one with the same key is there, and tells whether it did. An import runs it for every record. */
export async function insertNew<Table extends keyof Tables>(
  db: Db,
  table: Table,
  row: Insertable<Tables[Table]>,
): Promise<boolean> {
  return (await inserting({ table, columns: Object.keys(row) })(db, { ...row })).length > 0;
}
