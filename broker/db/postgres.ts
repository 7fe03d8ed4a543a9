import { PostgresAdapter, PostgresIntrospector, type Dialect, type Driver, type TransactionSettings } from 'kysely';
import pg from 'pg';
import type { Activity } from './activity.js';
import { TranslatingCompiler } from './postgres-compiler.js';
import { Connection } from './postgres-connection.js';

export function postgresDialect(url: string, activity: Activity): Dialect {
  return {
    createAdapter: () => new PostgresAdapter(),
    createDriver: () => new PostgresDriver(url, activity),
    createIntrospector: (db) => new PostgresIntrospector(db),
    createQueryCompiler: () => new TranslatingCompiler(),
  };
}

/**
 * Every query walks indexes from a few known rows, in the order that its joins are written. Saying so keeps a plan that
 * was made while the tables were small from scanning them once they are large.
 */
const sessionSettings = [
  'plan_cache_mode = force_generic_plan',
  'join_collapse_limit = 1',
  'enable_seqscan = off',
  'enable_bitmapscan = off',
  'enable_hashjoin = off',
  'enable_mergejoin = off',
  'enable_material = off',
  'jit = off',
];

/** Numbers come as numbers and JSON as text, as they do from SQLite. */
function typeParsers(): pg.TypeOverrides {
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, Number);
  types.setTypeParser(pg.types.builtins.NUMERIC, Number);
  types.setTypeParser(pg.types.builtins.JSON, String);
  return types;
}

class PostgresDriver implements Driver {
  readonly #pool: pg.Pool;
  readonly #connections = new WeakMap<pg.PoolClient, Connection>();

  constructor(
    connectionString: string,
    private readonly activity: Activity,
  ) {
    this.#pool = new pg.Pool({
      connectionString,
      application_name: 'troth',
      max: activity.capacity,
      types: typeParsers(),
      pipeline: true,
      keepAlive: true,
      keepAliveInitialDelayMillis: 10_000,
      connectionTimeoutMillis: 10_000,
      idleTimeoutMillis: 300_000,
    });
    // The pool drops an idle connection that fails, and the next request opens another.
    this.#pool.on('error', () => undefined);
  }

  init(): Promise<void> {
    return Promise.resolve();
  }

  async acquireConnection(): Promise<Connection> {
    this.activity.waiting += 1;
    const client = await this.#pool.connect().finally(() => (this.activity.waiting -= 1));
    const connection = this.#connections.get(client) ?? (await this.#setUp(client));
    this.activity.busy += 1;
    return connection;
  }

  async #setUp(client: pg.PoolClient): Promise<Connection> {
    const connection = new Connection(client, this.activity);
    await client.query(sessionSettings.map((setting) => `set ${setting};`).join('')).catch((error: unknown) => {
      client.release(true);
      throw error;
    });
    this.#connections.set(client, connection);
    return connection;
  }

  releaseConnection(connection: Connection): Promise<void> {
    this.activity.busy -= 1;
    connection.client.release(connection.isBroken);
    return Promise.resolve();
  }

  beginTransaction(connection: Connection, { isolationLevel }: TransactionSettings): Promise<void> {
    connection.begin(isolationLevel ?? 'read committed');
    return Promise.resolve();
  }

  commitTransaction(connection: Connection): Promise<void> {
    return connection.commit();
  }

  rollbackTransaction(connection: Connection): Promise<void> {
    return connection.rollBack();
  }

  destroy(): Promise<void> {
    return this.#pool.end();
  }
}
