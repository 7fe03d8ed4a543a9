import { Kysely, type Dialect } from 'kysely';
import { codeOf, InputError, messageOf } from '../../contracts/input-error.js';
import type { Engine } from '../../migrations/migration.js';
import type { Activity } from './activity.js';
import { migrate } from './migrate.js';
import type { Db, Tables } from './tables.js';

export interface Database {
  readonly db: Db;
  readonly engine: Engine;
  /** Where it is, without a password. */
  readonly description: string;
  readonly activity: Readonly<Activity>;
}

/** Connects, and brings the tables up to date. `db.destroy()` closes it. */
export async function openDatabase(url: string, maxConnections = 10): Promise<Database> {
  const { engine, place, description } = locate(url);
  const activity = { statements: 0, busy: 0, waiting: 0, capacity: engine === 'sqlite' ? 1 : maxConnections };
  let db: Db | undefined;
  try {
    db = new Kysely<Tables>({ dialect: await dialectOf(engine, place, activity) });
    await migrate(db, engine);
    return { db, engine, description, activity };
  } catch (error) {
    await db?.destroy();
    const advice =
      engine === 'sqlite'
        ? 'Check that its folder exists and can be written to, or choose another with --database-url.'
        : 'Check that PostgreSQL is running, and the host, name and credentials in the database URL.';
    const cause = error instanceof InputError ? error.message : `${messageOf(error) || codeOf(error)}. ${advice}`;
    throw new InputError(`Cannot open the database ${description}. ${cause.charAt(0).toUpperCase()}${cause.slice(1)}`, {
      cause: error,
    });
  }
}

async function dialectOf(engine: Engine, place: string, activity: Activity): Promise<Dialect> {
  if (engine === 'sqlite') return (await import('./sqlite.js')).sqliteDialect(place, activity);
  return (await import('./postgres.js')).postgresDialect(place, activity);
}

function locate(url: string): { engine: Engine; place: string; description: string } {
  const file = /^sqlite3?:(?:\/\/)?(.+)$/i.exec(url)?.[1];
  if (file !== undefined) return { engine: 'sqlite', place: file, description: file };
  const description = url.replace(/\/\/.*@/, '//').replace(/\?.*/, '');
  if (/^postgres(ql)?:\/\//i.test(url)) return { engine: 'postgres', place: withLibpqModes(url), description };
  throw new InputError(
    `"${description}" is not a database that Troth can use. Write sqlite:FILE or postgres://USER:PASSWORD@HOST/NAME.`,
  );
}

/** Makes `sslmode` mean what it means to libpq, and so to the Pact Broker. */
function withLibpqModes(url: string): string {
  return /[?&]sslmode=/.test(url) && !url.includes('uselibpqcompat=') ? `${url}&uselibpqcompat=true` : url;
}
