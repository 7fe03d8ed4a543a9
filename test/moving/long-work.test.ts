import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { openDatabase } from '../../broker/db/open.js';
import { slowReply } from '../../broker/housekeeping/slow-reply.js';
import { fromSnapshot } from '../../broker/housekeeping/snapshot.js';
import { exportRecords } from '../../broker/housekeeping/export-records.js';
import { Problem } from '../../broker/http/problem.js';
import { startBroker } from '../../broker/start.js';
import { clientOf, createDatabase, engines, testBroker } from '../support/broker.js';
import { trothCommand } from '../support/commands.js';
import { folderWith } from '../support/folders.js';
import { canIDeploy, given } from '../support/given.js';
import { trothHere } from '../support/in-process.js';
import { scriptedServer } from '../support/scripted-server.js';
import { exportOf, framed, recordsIn } from './answers.js';

/** A history in which web 1 cannot be deployed. Its pact comes after much else: without it, the answer would be yes. */
async function longHistory(fillers, size) {
  const source = await testBroker();
  await given(source).pact('web', '1', 'orders').deployed('orders', '1', 'production');
  const records = (await exportOf(source)).trim().split('\n').slice(1, -1);
  const version = JSON.parse(records.find((line) => line.startsWith('{"type":"version","pacticipant":"orders"')));
  const more = Array.from({ length: fillers }, (_, at) => ({
    ...version,
    version: `x${at}`,
    buildUrl: 'x'.repeat(size),
  }));
  const pactAt = records.findIndex((line) => line.startsWith('{"type":"contract"'));
  return framed(records.toSpliced(pactAt, 0, ...more));
}

describe.each(engines)('on %s', (engine) => {
  test('no question sees a part of an import, which may be larger than any other request', async () => {
    const target = await testBroker(engine, { maxBodyMegabytes: 1 });
    await given(target).environment('production');
    let reply;
    const importing = target.send('POST', '/import', await longHistory(400, 3000)).then((sent) => (reply = sent));
    const seen = new Set();

    while (reply === undefined) {
      const { status, body } = await target.send(
        'GET',
        '/can-i-deploy?pacticipant=web&version=1&environment=production',
      );
      seen.add(body.summary?.deployable ?? status);
    }

    expect((await importing).status).toBe(200);
    expect(seen).not.toContain(true);
    expect((await canIDeploy(target, 'web', '1', 'production')).summary.deployable).toBe(null);
  });

  test('an export shows one moment, while writers carry on', async () => {
    const broker = await testBroker(engine);
    await given(broker).pact('web', '1', 'orders').deployed('orders', '1', 'production');
    const before = recordsIn(await exportOf(broker));
    const database = await openDatabase(broker.databaseUrl);
    const lines = [];

    for await (const record of fromSnapshot(database, exportRecords)) {
      if (lines.push(JSON.stringify(record)) === 1)
        await given(broker).pact('web', '2', 'stock').deployed('orders', '2', 'production');
    }

    await database.db.destroy();
    expect(lines.sort()).toEqual(before);
  });
});

test('an import that is killed leaves nothing, and can be run again', async () => {
  const history = await longHistory(2000, 12_000);
  const folder = folderWith({ 'history.jsonl': history });
  const database = ['--database-url', `sqlite:${join(folder, 'troth.sqlite')}`];
  const words = ['import', join(folder, 'history.jsonl'), ...database];
  const child = spawn(trothCommand[0], [trothCommand[1], ...words], { env: { TMPDIR: folder }, stdio: 'ignore' });
  const exited = once(child, 'close');
  onTestFinished(() => child.kill('SIGKILL'));
  const written = () => statSync(join(folder, 'troth.sqlite-wal'), { throwIfNoEntry: false })?.size ?? 0;

  await vi.waitUntil(() => written() > 2 ** 20 || child.exitCode !== null, { timeout: 60_000, interval: 2 });
  child.kill('SIGKILL');
  await exited;

  const count = async () => recordsIn((await trothHere(['export', ...database])).stdout).length;
  const whole = recordsIn(history).length;
  expect([0, whole]).toContain(await count());
  expect((await trothHere(words)).code).toBe(0);
  expect(await count()).toBe(whole);
});

test('a command on a database uses no proxy, and leaves the webhooks to the broker', async () => {
  const [database, proxy] = [await createDatabase('sqlite'), await scriptedServer({ status: 500 })];
  onTestFinished(database.remove);
  const running = await startBroker({
    port: 0,
    logLevel: 'silent',
    databaseUrl: database.url,
    webhookHosts: ['127.0.0.1'],
    webhookSchemes: ['http'],
    webhookRetrySeconds: [3600],
  });
  onTestFinished(running.close);
  const broker = clientOf(running.url);
  const hook = await scriptedServer({ status: 500 });
  const request = { method: 'POST', url: `${hook.url}/hook`, username: 'ci', password: 'a-webhook-secret' };
  await broker.call('POST', '/webhooks', { events: [{ name: 'contract_published' }], request });
  await given(broker).pact('web', '1', 'orders');
  await vi.waitUntil(() => hook.requests.length > 0, 30_000);
  await running.close();
  const { db } = await openDatabase(database.url);
  onTestFinished(() => db.destroy());
  await db.updateTable('webhook_deliveries').set({ due_at: '2020-01-01T00:00:00.000000Z' }).execute();
  const deliveries = () => db.selectFrom('webhook_deliveries').selectAll().execute();
  const before = await deliveries();

  const exported = await trothHere(['export', '--database-url', database.url], {
    http_proxy: proxy.url,
    no_proxy: '',
    NO_PROXY: '',
  });

  expect(exported).toMatchObject({ code: 0, stdout: expect.stringContaining('"type":"publication"') });
  expect(exported.stdout).not.toMatch(/a-webhook-secret|\/hook/);
  expect(proxy.requests).toEqual([]);
  expect(before).toHaveLength(1);
  expect(await deliveries()).toEqual(before);
});

test('a reply to long work starts early, and tells a late failure in its body', async () => {
  let fail;
  const { status, body } = await slowReply({}, new Promise((_, reject) => (fail = reject)), 1);
  await once(body, 'readable');
  fail(new Problem(409, 'They differ.'));
  const reply = await text(body);
  expect([status, reply]).toEqual([200, expect.stringMatching(/^ +\{"error":"They differ\."\}$/)]);

  const slow = await scriptedServer({ text: reply });
  expect(await trothHere(['clean', '-b', slow.url])).toEqual({ code: 2, stdout: '', stderr: 'They differ.\n' });
});
