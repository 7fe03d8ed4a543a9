import { setImmediate } from 'node:timers/promises';
import { sql, type SelectQueryBuilder } from 'kysely';

/**
 * Every row of a query, a page at a time. `key` maps the columns of a unique index to their names in a row.
 * Other requests get a turn after each page, which SQLite's synchronous driver would not give them.
 */
export async function* inPages<Tables, From extends keyof Tables, Row>(
  query: SelectQueryBuilder<Tables, From, Row>,
  key: Readonly<Record<string, keyof Row>>,
  size = 500,
): AsyncGenerator<Row> {
  const columns = sql.join(Object.keys(key).map((column) => sql.ref(column)));
  const ordered = query.orderBy(columns).limit(size);
  for (let page = ordered; ;) {
    const rows: Row[] = await page.execute();
    yield* rows;
    const last = rows[size - 1];
    if (last == null) return;
    page = ordered.where(sql<boolean>`(${columns}) > (${sql.join(Object.values(key).map((name) => last[name]))})`);
    await setImmediate();
  }
}
