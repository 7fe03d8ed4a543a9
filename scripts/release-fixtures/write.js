// Writes one history as a SQLite database, a PostgreSQL dump and an export, for every later release to open.
// Usage, after `npm run compile`: node scripts/release-fixtures/write.js FOLDER POSTGRES_URL
import { execFileSync, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import pg from 'pg';
import { tellAccess, tellHistory } from './story.js';

const TROTH = 'dist/cli/main.cjs';
const SCHEMA = 'troth_fixture';

const [folder, postgresUrl] = process.argv.slice(2);
if (folder === undefined || postgresUrl === undefined) {
  console.error('Give the folder to write to, and the URL of a PostgreSQL that your pg_dump can read.');
  process.exit(2);
}

/** @param {string[]} words */
const troth = (...words) => execFileSync(process.execPath, [TROTH, ...words], { stdio: 'inherit' });

/** @param {string} databaseUrl @param {(call: import('./story.js').Call) => Promise<void>} work */
async function withBroker(databaseUrl, work) {
  const password = randomUUID();
  const broker = spawn(process.execPath, [TROTH, 'serve', '--port', '0', '--database-url', databaseUrl], {
    env: {
      PACT_BROKER_BASIC_AUTH_USERNAME: 'admin',
      PACT_BROKER_BASIC_AUTH_PASSWORD: password,
      PACT_BROKER_LOG_LEVEL: 'silent',
    },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const closed = once(broker, 'close');
  try {
    const [line] = await Promise.race([once(createInterface(broker.stdout), 'line'), closed]).then((all) =>
      all.map(String),
    );
    const url = /http\S+/.exec(line ?? '')?.[0];
    if (url === undefined) throw new Error('The broker did not start.');
    await work(async (method, target, body) => {
      const headers = { authorization: `Basic ${btoa(`admin:${password}`)}`, 'content-type': 'application/json' };
      const reply = await fetch(new URL(target, url), { method, headers, body: JSON.stringify(body) });
      if (!reply.ok) throw new Error(`${method} ${target} gave ${reply.status}: ${await reply.text()}`);
      return reply.status === 204 ? null : reply.json();
    });
  } finally {
    broker.kill();
    await closed;
  }
}

/** Plain SQL that any client can run: no COPY, no psql commands, and nothing of the server that it came from. */
function dump(/** @type {string} */ url) {
  const flags = ['--column-inserts', '--no-owner', '--no-privileges', `--schema=${SCHEMA}`];
  return execFileSync('pg_dump', [...flags, url], { encoding: 'utf8' })
    .replace(/^(--( .*)?|\\(un)?restrict .*|SET \w+_timeout = 0;)\n/gm, '')
    .replace(/(?<=^|;\n)\n+/g, '');
}

const work = mkdtempSync(join(tmpdir(), 'troth-fixtures-'));
const postgres = new pg.Client(postgresUrl);
await postgres.connect();
await postgres.query(`create schema ${SCHEMA}`);
try {
  const [sqlite, exported] = [`sqlite:${join(work, 'troth.sqlite')}`, join(work, 'export.jsonl')];
  const inSchema = new URL(postgresUrl);
  inSchema.searchParams.set('options', `--search_path=${SCHEMA}`);

  await withBroker(sqlite, tellHistory);
  troth('export', exported, '--database-url', sqlite);
  troth('import', exported, '--database-url', inSchema.href);
  for (const database of [sqlite, inSchema.href]) await withBroker(database, tellAccess);
  writeFileSync(join(work, 'postgres.sql'), dump(postgresUrl));
  cpSync(work, folder, { recursive: true });
} finally {
  await postgres.query(`drop schema ${SCHEMA} cascade`).finally(() => postgres.end());
  rmSync(work, { recursive: true });
}
