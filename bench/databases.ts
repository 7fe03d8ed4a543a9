import { join } from 'node:path';
import pg from 'pg';
import { startPostgres } from './postgres.js';

export interface BenchDatabase {
  readonly name: string;
  /** Gives the URL of a new, empty database. */
  readonly create: () => Promise<string>;
  readonly stop: () => Promise<void>;
}

let created = 0;

export function sqliteIn(folder: string): Promise<BenchDatabase> {
  const create = (): Promise<string> => Promise.resolve(`sqlite:${join(folder, `troth-${created++}.sqlite`)}`);
  return Promise.resolve({ name: 'SQLite', create, stop: () => Promise.resolve() });
}

export async function ownPostgres(): Promise<BenchDatabase> {
  const server = await startPostgres();
  const client = new pg.Client(server.url);
  await client.connect();
  const { rows } = await client.query<{ server_version: string }>('show server_version');
  return {
    name: `PostgreSQL ${rows[0]?.server_version ?? ''}`,
    async create() {
      const name = `troth_${created++}`;
      await client.query(`create database ${name}`);
      return new URL(`/${name}`, server.url).href;
    },
    stop: () => client.end().then(server.remove),
  };
}
