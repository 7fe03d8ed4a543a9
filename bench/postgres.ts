// The benchmark and the tests each run the machine's own PostgreSQL, with data of their own.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { freePort } from './ports.js';

export interface PostgresServer {
  readonly url: string;
  readonly start: () => Promise<void>;
  readonly stop: () => Promise<void>;
  /** Stops the server and deletes its data. */
  readonly remove: () => Promise<void>;
}

/** Debian and Ubuntu keep the server's programs off the PATH, in a folder for each major version. */
function debianFolders(root = '/usr/lib/postgresql'): string[] {
  const versions = existsSync(root) ? readdirSync(root) : [];
  return versions.sort((a, b) => Number(b) - Number(a)).map((version) => join(root, version, 'bin'));
}

export const postgresFolder: string | undefined = [
  ...(process.env.PATH ?? '').split(delimiter),
  ...debianFolders(),
].find((folder) => ['initdb', 'postgres', 'pg_isready'].every((program) => existsSync(join(folder, program))));

const idOfNobody = (flag: string): number => Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' }));

/** A new server on loopback. It keeps PostgreSQL's own durability, so every commit is flushed to disk. */
export async function startPostgres(): Promise<PostgresServer> {
  if (postgresFolder === undefined)
    throw new Error('PostgreSQL was not found. Install it, and put initdb on the PATH.');
  const program = (name: string): string => join(postgresFolder, name);
  const [cwd, port, password] = [
    mkdtempSync(join(tmpdir(), 'troth-postgres-')),
    String(await freePort()),
    randomUUID(),
  ];
  // PostgreSQL refuses to run as root.
  const user = process.getuid?.() === 0 ? { uid: idOfNobody('-u'), gid: idOfNobody('-g') } : undefined;
  if (user) chownSync(cwd, user.uid, user.gid);
  writeFileSync(join(cwd, 'password'), password);
  execFileSync(
    program('initdb'),
    ['--username=troth', '--pwfile=password', '--auth=password', '--encoding=UTF8', '--no-sync', 'data'],
    { cwd, ...user, stdio: 'pipe' },
  );

  let stop = (): Promise<unknown> => Promise.resolve();
  async function start(): Promise<void> {
    const flags = ['-D', 'data', '-h', '127.0.0.1', '-p', port, '-k', '', '-N', '200'];
    const server = spawn(program('postgres'), flags, { cwd, ...user, stdio: ['ignore', 'ignore', 'pipe'] });
    const closed = once(server, 'close');
    let log = '';
    server.stderr.on('data', (chunk: Buffer) => (log = `${log}${chunk.toString()}`.slice(-2000)));
    stop = () => {
      server.kill('SIGINT');
      return closed;
    };
    while (spawnSync(program('pg_isready'), ['-h', '127.0.0.1', '-p', port]).status !== 0) {
      if (server.exitCode !== null || server.signalCode !== null) throw new Error(`PostgreSQL did not start:\n${log}`);
      await setTimeout(50);
    }
  }
  await start();
  return {
    url: `postgres://troth:${password}@127.0.0.1:${port}/postgres`,
    start,
    async stop() {
      await stop();
    },
    async remove() {
      await stop();
      rmSync(cwd, { recursive: true, force: true });
    },
  };
}
