import { Kysely, sql } from 'kysely';
import type { Database } from '../db/open.js';
import type { Db, Tables } from '../db/tables.js';

/** What `read` finds in the database as it was at one moment. Writers carry on, however slowly it is consumed. */
export async function* fromSnapshot<Item>(
  { db, engine, description: file }: Database,
  read: (snapshot: Db) => AsyncIterable<Item>,
): AsyncGenerator<Item> {
  if (engine === 'postgres') {
    const snapshot = await db.startTransaction().setIsolationLevel('repeatable read').execute();
    try {
      yield* read(snapshot);
    } finally {
      await snapshot.rollback().execute();
    }
  } else if (file === ':memory:') {
    // No second connection can reach it, and it is known to fit in memory.
    const items: Item[] = [];
    await db.transaction().execute(async (snapshot) => {
      for await (const item of read(snapshot)) items.push(item);
    });
    yield* items;
  } else {
    // In WAL mode, a reader on a connection of its own keeps its view and blocks nobody.
    const { sqliteDialect } = await import('../db/sqlite.js');
    const dialect = await sqliteDialect(file, { statements: 0, busy: 0, waiting: 0, capacity: 1 });
    const snapshot = new Kysely<Tables>({ dialect });
    try {
      await sql`begin deferred`.execute(snapshot);
      yield* read(snapshot);
    } finally {
      await snapshot.destroy();
    }
  }
}
