import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { inject, onTestFinished } from 'vitest';
import { startBroker } from '../../broker/start.js';

/** Tests that need it use `skipIf(!hasPostgres)`. */
export const hasPostgres = Boolean(inject('postgresUrl'));

/** For `describe.each`. */
export const engines = hasPostgres ? ['sqlite', 'postgres'] : ['sqlite'];

/** A database with nothing in it: a file of its own, or a schema of its own. */
export async function createDatabase(engine) {
  if (engine === 'sqlite') {
    const folder = mkdtempSync(join(tmpdir(), 'troth-test-'));
    return {
      url: `sqlite:${join(folder, 'troth.sqlite')}`,
      remove: async () => rmSync(folder, { recursive: true, force: true }),
    };
  }
  const server = inject('postgresUrl');
  const schema = `test_${randomUUID().replaceAll('-', '')}`;
  async function run(statement) {
    const client = new pg.Client(server);
    await client.connect();
    await client.query(statement).finally(() => client.end());
  }
  await run(`create schema ${schema}`);
  const url = new URL(server);
  url.searchParams.set('options', `--search_path=${schema}`);
  return { url: url.href, remove: () => run(`drop schema ${schema} cascade`) };
}

/** Plain HTTP to a broker. `send` gives any reply, and `call` the body of one that succeeded. */
export function clientOf(url, usualHeaders = {}) {
  async function send(method, target, json = undefined, headers = {}) {
    const response = await fetch(new URL(target, url), {
      method,
      headers: { accept: 'application/hal+json', 'content-type': 'application/json', ...usualHeaders, ...headers },
      body: typeof json === 'string' || json instanceof Uint8Array ? json : JSON.stringify(json),
    });
    const text = await response.text();
    const isJson = text !== '' && /[/+]json/.test(response.headers.get('content-type') ?? '');
    return { status: response.status, headers: response.headers, text, body: isJson ? JSON.parse(text) : undefined };
  }
  async function call(method, target, json = undefined) {
    const { status, text, body } = await send(method, target, json);
    if (status >= 300) throw new Error(`${method} ${target} gave ${status}: ${text}`);
    return body ?? text;
  }
  return { url, send, call, get: (target) => call('GET', target) };
}

/** An empty broker in this process, which the caller closes. It sends no webhook unless its `options` allow a scheme. */
export async function openBroker(engine = 'sqlite', options = {}) {
  const database = await createDatabase(engine);
  const broker = await startBroker({
    port: 0,
    logLevel: 'error',
    databaseUrl: database.url,
    webhookSchemes: [],
    ...options,
  });
  return { ...clientOf(broker.url), databaseUrl: database.url, close: () => broker.close().then(database.remove) };
}

/** An empty broker for the length of this test. */
export async function testBroker(engine = 'sqlite', options = {}) {
  const broker = await openBroker(engine, options);
  onTestFinished(broker.close);
  return broker;
}
