import { execFileSync, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { sql } from 'kysely';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openDatabase } from '../../broker/db/open.js';
import { outageOf } from '../../broker/http/outage.js';
import { startBroker } from '../../broker/start.js';
import { clientOf, createDatabase, engines, hasPostgres, testBroker } from '../support/broker.js';
import { given, pactOf, pactPath, interaction } from '../support/given.js';
import { servedBroker, upload } from './processes.js';

/** A broker whose way to PostgreSQL can be cut, frozen and mended. */
async function brokerBehindRelay(options = {}) {
  const database = await createDatabase('postgres');
  const url = new URL(database.url);
  const [{ hostname, port }, sockets] = [new URL(url), []];
  const relay = createServer((near) => {
    const far = connect(port, hostname);
    for (const socket of [near, far]) sockets.push(socket.on('error', () => undefined));
    near.pipe(far).pipe(near);
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  url.host = `127.0.0.1:${relay.address().port}`;
  const broker = await startBroker({ port: 0, logLevel: 'silent', databaseUrl: url.href, ...options });
  const cut = () => relay.close() && sockets.splice(0).forEach((socket) => socket.destroy());
  onTestFinished(() => broker.close().then(cut).then(database.remove));
  return {
    ...clientOf(broker.url),
    cut,
    mend: () => once(relay.listen(url.port, '127.0.0.1'), 'listening'),
    freeze: () => sockets.forEach((socket) => socket.pause()),
  };
}

const statusesOf = (broker, paths) =>
  Promise.all(paths.map(async (path) => (await broker.send('GET', path, undefined, { accept: '*/*' })).status));

const onPostgres = test.skipIf(!hasPostgres);

onPostgres('a lost database gives 503s, and the broker recovers when it is back', async () => {
  const broker = await brokerBehindRelay();
  await given(broker).pact('web', '1', 'orders');
  const paths = [
    '/health',
    '/metrics',
    '/ready',
    pactPath('web', '1', 'orders'),
    '/can-i-deploy?pacticipant=web&version=1&to=prod',
  ];

  broker.cut();
  expect(await statusesOf(broker, paths)).toEqual([200, 200, 503, 503, 503]);
  const refused = await broker.send('PUT', '/pacticipants/billing', {});
  expect([refused.status, refused.headers.get('retry-after'), refused.body]).toEqual([
    503,
    '2',
    { error: 'The database cannot be reached. Try again: the broker recovers by itself.' },
  ]);

  await broker.mend();
  expect(await statusesOf(broker, paths)).toEqual([200, 200, 200, 200, 200]);
  await given(broker).pact('web', '2', 'orders');
});

onPostgres('a database that hangs gives a 503 at the time limit', async () => {
  const broker = await brokerBehindRelay({ requestSeconds: 0.2, databaseMaxConnections: 1 });
  broker.freeze();
  expect(await broker.send('GET', '/pacticipants')).toMatchObject({
    status: 503,
    body: { error: 'The request took longer than the limit of 0.2 seconds (TROTH_REQUEST_SECONDS).' },
  });
  broker.cut();
});

const hasPrlimit = spawnSync('prlimit', ['--version']).status === 0;

test.skipIf(!hasPrlimit)(
  'a file that cannot grow gives a 503, loses nothing, and is written again once it can',
  async () => {
    const broker = await servedBroker();
    const limitFiles = (bytes) => execFileSync('prlimit', [`--pid=${broker.child.pid}`, `--fsize=${bytes}:`]);
    const large = pactOf('web', 'orders', [
      interaction('an order', '/', { status: 200, body: randomBytes(2e6).toString('hex') }),
    ]);
    await given(broker).pact('web', '1', 'orders');

    limitFiles(2e6);
    expect(await broker.send('PUT', pactPath('web', '2', 'orders'), large)).toMatchObject({
      status: 503,
      body: { error: expect.stringMatching(/disk (is|may be) full/) },
    });
    expect(await statusesOf(broker, [pactPath('web', '1', 'orders'), '/pacticipants/web/versions/2'])).toEqual([
      200, 404,
    ]);

    limitFiles('unlimited');
    expect((await broker.send('PUT', pactPath('web', '2', 'orders'), large)).status).toBe(201);
  },
);

onPostgres.each(['versions', 'contracts', 'publications', 'ref_versions'])(
  'when PostgreSQL reports a full disk for %s, a publish gets a 503, stores nothing, and passes later',
  async (table) => {
    const broker = await testBroker('postgres', { logLevel: 'silent', databaseMaxConnections: 1 });
    const { db } = await openDatabase(broker.databaseUrl);
    onTestFinished(() => db.destroy());
    const run = (text) => sql.raw(text).execute(db);
    await run(`create function refuse() returns trigger language plpgsql as 'begin raise disk_full; end'`);
    await run(`create trigger no_room before insert on ${table} execute function refuse()`);
    const empty = await broker.get('/metrics');

    await expect(given(broker).pact('web', '1', 'orders')).rejects.toThrow(/503.*disk is full/);
    expect(await broker.get('/metrics')).toEqual(empty);

    await run(`drop trigger no_room on ${table}`);
    await given(broker).pact('web', '1', 'orders');
    expect((await broker.get(pactPath('web', '1', 'orders'))).consumer.name).toBe('web');
  },
);

onPostgres('a PostgreSQL transaction that went on after a failed statement is not taken for committed', async () => {
  const { url, remove } = await createDatabase('postgres');
  const { db } = await openDatabase(url);
  onTestFinished(() => db.destroy().then(remove));
  const careless = (transaction) => sql`select 1 / 0`.execute(transaction).catch(() => undefined);
  await expect(db.transaction().execute(careless)).rejects.toThrow('rolled back');
});

test.each([
  ['SQLITE_FULL', 503],
  ['53100', 503],
  ['57P01', 503],
  ['25006', 503],
  ['SQLITE_CONSTRAINT_UNIQUE', undefined],
  ['42601', undefined],
])("a driver's error %s is an outage: %s", (code, status) => {
  expect(outageOf(Object.assign(new Error('failed'), { code }))?.status).toBe(status);
});

test.each(engines)('a %s database from a newer release is refused, and left as it was', async (engine) => {
  const { url, remove } = await createDatabase(engine);
  const { db } = await openDatabase(url);
  onTestFinished(() => db.destroy().then(remove));
  await db.updateTable('troth_migrations').set({ name: '999-from-the-future' }).execute();
  const file = url.replace('sqlite:', '');
  const contents = async () =>
    engine === 'sqlite'
      ? [file, `${file}-wal`].map((each) => readFileSync(each, 'base64'))
      : db.selectFrom('troth_migrations').selectAll().execute();
  const before = await contents();

  await expect(startBroker({ port: 0, databaseUrl: url })).rejects.toThrow('A newer release of Troth wrote it');
  expect(await contents()).toEqual(before);
});

test('SIGTERM finishes the request in flight, takes no more, and writes the last log lines', async () => {
  const broker = await servedBroker();
  const idle = connect(new URL(broker.url).port, '127.0.0.1').on('error', () => undefined);
  const { sending, reply } = upload(`${broker.url}/pacticipants/web`, 'PUT', { expect: '100-continue' });
  await Promise.all([once(sending, 'continue'), once(idle, 'connect')]);

  broker.child.kill('SIGTERM');
  await vi.waitFor(() => expect(broker.send('GET', '/health')).rejects.toThrow(), 10_000);
  sending.end('{}');

  expect(await reply).toMatchObject({ status: 201, body: { name: 'web' } });
  expect(await broker.exited).toEqual([0, null]);
  expect(broker.output()).toContain('"url":"/pacticipants/web","route":"/pacticipants/:pacticipant","status":201');
});

test('closing gives up on a request that never ends', async () => {
  const broker = await startBroker({
    port: 0,
    logLevel: 'silent',
    databaseUrl: 'sqlite::memory:',
    shutdownSeconds: 0.1,
  });
  const { sending, reply } = upload(`${broker.url}/pacticipants/web`, 'PUT', { expect: '100-continue' });
  await once(sending, 'continue');
  await Promise.all([broker.close(), expect(reply).rejects.toThrow('socket hang up')]);
});
