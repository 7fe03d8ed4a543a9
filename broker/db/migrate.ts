import { sql, type Kysely } from 'kysely';
import { InputError, messageOf } from '../../contracts/input-error.js';
import { migrations } from '../../migrations/index.js';
import type { Engine } from '../../migrations/migration.js';
import { now } from './clock.js';
import type { Db } from './tables.js';

/** One transaction under a lock, so that processes may start at once and a failure leaves the database as it was. */
export async function migrate(db: Db, engine: Engine): Promise<void> {
  await db.transaction().execute(async (transaction) => {
    const ledger = transaction.withTables<{ troth_migrations: { name: string; applied_at: string } }>();
    if (engine === 'postgres')
      await sql`select pg_advisory_xact_lock(hashtext('troth ' || current_schema()))`.execute(ledger);
    await createLedger(ledger.schema);
    const applied = (await ledger.selectFrom('troth_migrations').select('name').execute()).map(({ name }) => name);
    const unknown = applied.find((name) => !migrations.some((migration) => migration.name === name));
    if (unknown !== undefined) {
      throw new InputError(
        `A newer release of Troth wrote it (migration ${unknown}). Upgrade Troth. Nothing was changed.`,
      );
    }
    for (const { name, up } of migrations.filter((migration) => !applied.includes(migration.name))) {
      await up(ledger.schema, engine).catch((error: unknown) => {
        throw applied.length === 0 && messageOf(error).includes('already exists') ? new InputError(foreign) : error;
      });
      await ledger.insertInto('troth_migrations').values({ name, applied_at: now() }).execute();
    }
  });
}

const foreign =
  "It holds another program's tables, perhaps a Pact Broker's. Give Troth an empty database, and copy a Pact Broker " +
  'into it with "troth import --from URL". Nothing was changed.';

async function createLedger(schema: Kysely<unknown>['schema']): Promise<void> {
  await schema
    .createTable('troth_migrations')
    .ifNotExists()
    .addColumn('name', 'text', (column) => column.notNull().primaryKey())
    .addColumn('applied_at', 'text', (column) => column.notNull())
    .execute();
}
