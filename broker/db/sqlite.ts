import { setTimeout } from 'node:timers/promises';
import type Sqlite from 'better-sqlite3';
import {
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
  type CompiledQuery,
  type DatabaseConnection,
  type Dialect,
  type Driver,
  type JoinNode,
  type QueryResult,
  type SelectModifierNode,
} from 'kysely';
import { codeOf, InputError, messageOf } from '../../contracts/input-error.js';
import type { Activity } from './activity.js';
import { preparedName } from './statement.js';

export async function sqliteDialect(file: string, activity: Activity): Promise<Dialect> {
  const database = await openFile(file);
  return {
    createAdapter: () => new SqliteAdapter(),
    createDriver: () => new SqliteDriver(database, activity),
    createIntrospector: (db) => new SqliteIntrospector(db),
    createQueryCompiler: () => new InOrderCompiler(),
  };
}

async function openFile(file: string): Promise<Sqlite.Database> {
  const { default: Database } = await import('better-sqlite3').catch((error: unknown) => {
    const next = 'Run "npm install better-sqlite3@12" (it may need a C++ compiler), or use PostgreSQL.';
    throw new InputError(`The SQLite driver is not installed (${messageOf(error).split('\n')[0]}). ${next}`);
  });
  const database = new Database(file, { timeout: 10_000 });
  for (let attempt = 0; ; attempt++) {
    try {
      // FULL makes a commit survive a power cut, and not only a crash.
      database.exec('pragma journal_mode = wal; pragma synchronous = full; pragma foreign_keys = on');
      return database;
    } catch (error) {
      // Two processes that switch a new file to WAL at once are not queued by the busy timeout.
      if (codeOf(error)?.startsWith('SQLITE_BUSY') && attempt < 50) await setTimeout(20 + Math.random() * 80);
      else {
        database.close();
        throw error;
      }
    }
  }
}

/** SQLite runs a CROSS JOIN in the order that it is written, whatever it guesses of the tables' sizes. */
class InOrderCompiler extends SqliteQueryCompiler {
  protected override visitJoin(node: JoinNode): void {
    super.visitJoin(node.joinType === 'InnerJoin' ? { ...node, joinType: 'CrossJoin' } : node);
  }

  /** It has no row locks, and needs none: one writer runs at a time. */
  protected override visitSelectModifier(node: SelectModifierNode): void {
    if (node.modifier !== 'ForUpdate' && node.modifier !== 'SkipLocked') super.visitSelectModifier(node);
  }
}

/** One connection, lent to one caller at a time. */
class SqliteDriver implements Driver, DatabaseConnection {
  readonly #prepared = new Map<string, Sqlite.Statement<unknown[], never>>();
  readonly #queue: (() => void)[] = [];

  constructor(
    private readonly database: Sqlite.Database,
    private readonly activity: Activity,
  ) {}

  init(): Promise<void> {
    return Promise.resolve();
  }

  async acquireConnection(): Promise<DatabaseConnection> {
    if (this.activity.busy > 0) await new Promise<void>((resume) => (this.activity.waiting = this.#queue.push(resume)));
    this.activity.busy = 1;
    return this;
  }

  releaseConnection(): Promise<void> {
    const next = this.#queue.shift();
    this.activity.waiting = this.#queue.length;
    if (next === undefined) this.activity.busy = 0;
    else next();
    return Promise.resolve();
  }

  /** Takes the write lock at once: a transaction that asked for it later could only fail, where this one waits. */
  beginTransaction(): Promise<void> {
    return this.#control('begin immediate');
  }

  commitTransaction(): Promise<void> {
    return this.#control('commit');
  }

  /** After some errors, such as a full disk, SQLite has already rolled back. */
  async rollbackTransaction(): Promise<void> {
    if (this.database.inTransaction) await this.#control('rollback');
  }

  destroy(): Promise<void> {
    this.database.close();
    return Promise.resolve();
  }

  executeQuery<Row>({ sql, parameters }: CompiledQuery): Promise<QueryResult<Row>> {
    const statement = this.#prepare(sql, preparedName(sql) !== undefined);
    if (statement.reader) return Promise.resolve({ rows: statement.all(parameters) });
    return Promise.resolve({ rows: [], numAffectedRows: BigInt(statement.run(parameters).changes) });
  }

  streamQuery(): never {
    throw new Error('Read in pages: a stream would hold the only connection.');
  }

  #control(sql: string): Promise<void> {
    this.#prepare(sql, true).run();
    return Promise.resolve();
  }

  #prepare(sql: string, keep: boolean): Sqlite.Statement<unknown[], never> {
    this.activity.statements += 1;
    const statement = this.#prepared.get(sql) ?? this.database.prepare<unknown[], never>(sql);
    if (keep) this.#prepared.set(sql, statement);
    return statement;
  }
}
