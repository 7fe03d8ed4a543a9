import { Writable } from 'node:stream';
import { describe, expect, test, vi } from 'vitest';
import { openDatabase } from '../../broker/db/open.js';
import { openLog } from '../../broker/observability/log.js';
import { asAdmin, basic, bearer, guardedBroker, users } from '../access/guarded.js';
import { engines, testBroker } from '../support/broker.js';
import { canIDeploy, given } from '../support/given.js';

function logged() {
  const lines = [];
  const logStream = new Writable({
    write(chunk, _, done) {
      lines.push(
        ...String(chunk)
          .trim()
          .split('\n')
          .map((line) => JSON.parse(line)),
      );
      done();
    },
  });
  const settled = (count) => vi.waitUntil(() => lines.length >= count && lines);
  return { settled, options: { logStream, logLevel: 'info' } };
}

describe('the log', () => {
  test("has a line for each request, with its id and the caller's trace id, and none for probes", async () => {
    const { settled, options } = logged();
    const broker = await guardedBroker('sqlite', options);
    await broker.get('/ready');
    const traceparent = '00-4bf92f3577b34da6a3ce929d0e0e4736-00f067aa0ba902b7-01';
    const { headers } = await broker.admin.send('PUT', '/pacticipants/a%20b?x=1', {}, { traceparent });
    await broker.admin.send('GET', '/', undefined, { 'x-request-id': 'from-the-proxy', traceparent: 'nonsense' });

    const [first, second] = await settled(2);
    expect(first).toEqual({
      level: 'info',
      time: expect.stringMatching(/^\d{4}-.*Z$/),
      requestId: headers.get('x-request-id'),
      traceId: '4bf92f3577b34da6a3ce929d0e0e4736',
      method: 'PUT',
      url: '/pacticipants/a%20b?x=1',
      route: '/pacticipants/:pacticipant',
      status: 201,
      durationMs: expect.any(Number),
      address: '127.0.0.1',
      actor: 'ada',
      msg: 'request',
    });
    expect([second.requestId, second.traceId]).toEqual(['from-the-proxy', undefined]);
  });

  test('holds no secret', async () => {
    const { settled, options } = logged();
    const broker = await guardedBroker('sqlite', { ...options, logLevel: 'debug' });
    const { token } = await broker.newToken();
    await broker
      .as(bearer(token))
      .send('GET', `/tokens/${token}?access_token=hunter2&page=1`, undefined, { cookie: 'id=hunter2' });
    await broker.as(basic('hunter2', 'hunter2')).send('GET', '/');
    await broker.admin.send('POST', '/environments', '{"password": hunter2}');

    const lines = await settled(4);
    expect(lines[1].url).toBe('/tokens/[redacted]?access_token=[redacted]&page=1');
    expect(lines[2].problem).toBe('The username or the password is wrong.');
    const secrets = ['hunter2', token.split('.')[2], users.basicAuthPassword, asAdmin.authorization.slice(6)];
    expect(secrets.filter((secret) => JSON.stringify(lines).includes(secret))).toEqual([]);
  });

  test('has the cause of a 500, which the caller is not told', async () => {
    const { settled, options } = logged();
    const broker = await testBroker('sqlite', options);
    const { db } = await openDatabase(broker.databaseUrl);
    await db.schema.dropTable('deletions').execute();
    await db.destroy();

    const { status, headers, body } = await broker.send('GET', '/deletions');
    expect([status, body]).toEqual([
      500,
      { error: "The broker failed. Its log has the cause, under this reply's X-Request-Id." },
    ]);
    expect(await settled(1)).toMatchObject([
      {
        level: 'error',
        requestId: headers.get('x-request-id'),
        err: { message: 'no such table: deletions', stack: expect.any(String) },
      },
    ]);
  });

  test("keeps a driver's connection settings out of an error", async () => {
    const { settled, options } = logged();
    const { log, close } = openLog(options);
    log.error(
      {
        err: Object.assign(new Error('postgres://troth:hunter2@db/troth is gone'), { client: { password: 'hunter2' } }),
      },
      'failed',
    );
    close();
    const lines = await settled(1);
    expect(lines[0].err.message).toBe('postgres://[redacted]@db/troth is gone');
    expect(JSON.stringify(lines)).not.toContain('hunter2');
  });

  test('drops lines that nothing reads, and says so later', () => {
    const write = vi.fn();
    const logStream = { write, writableLength: 1e9 };
    const { log, close } = openLog({ logLevel: 'info', logStream });
    log.info('lost');
    close();
    logStream.writableLength = 0;
    log.info('kept');
    close();
    close();
    expect(write.mock.calls.map(([line]) => JSON.parse(line))).toMatchObject([
      { msg: 'kept' },
      { level: 'warn', lines: 1 },
    ]);
  });
});

async function scrape(broker) {
  const { text, headers } = await broker.send('GET', '/metrics', undefined, { accept: 'text/plain' });
  expect(headers.get('content-type')).toBe('text/plain; version=0.0.4; charset=utf-8');
  return Object.fromEntries([...text.matchAll(/^(\w.*) (\S+)$/gm)].map(([, name, value]) => [name, Number(value)]));
}

describe.each(engines)('/metrics on %s', (engine) => {
  async function brokerWithHistory() {
    const broker = await testBroker(engine);
    await given(broker)
      .pact('web', '1', 'orders', { tags: ['beta'] })
      .verified('orders', '1')
      .pact('web', '2', 'orders', { edition: 'second' })
      .verified('orders', '1', { success: false })
      .pact('web', '3', 'orders', { edition: 'third' })
      .deployed('orders', '1', 'production');
    return broker;
  }

  test('counts requests by route, verdicts and saturation', async () => {
    const broker = await brokerWithHistory();
    for (const version of ['1', '1', '2', '3']) await canIDeploy(broker, 'web', version, 'production');
    for (const path of ['/can-i-deploy', '/some/path', '/another/path']) await broker.send('GET', path);

    expect(await scrape(broker)).toMatchObject({
      'troth_http_requests_total{method="GET",route="/can-i-deploy",status="200"}': 4,
      'troth_http_requests_total{method="GET",route="/can-i-deploy",status="400"}': 1,
      'troth_http_requests_total{method="GET",route="unknown",status="404"}': 2,
      'troth_http_request_duration_seconds_count{method="GET",route="/can-i-deploy"}': 5,
      'troth_verdicts_total{verdict="yes"}': 2,
      'troth_verdicts_total{verdict="no"}': 1,
      'troth_verdicts_total{verdict="unknown"}': 1,
      troth_database_connections_capacity: engine === 'sqlite' ? 1 : 10,
      troth_database_connections_waiting: 0,
      troth_workers_busy: 0,
      troth_workers_waiting: 0,
    });
  });

  test('counts statements: that of a probe, and its own for the backlog', async () => {
    const broker = await testBroker(engine);
    const before = (await scrape(broker)).troth_database_statements_total;
    await broker.get('/ready');
    expect((await scrape(broker)).troth_database_statements_total).toBe(before + 2);
  });

  test('gives counts to a client that asks for HAL', async () => {
    expect(await (await brokerWithHistory()).get('/metrics')).toEqual({
      pacticipants: { count: 2 },
      pacticipantVersions: { count: 4 },
      integrations: { count: 1 },
      pactPublications: { count: 3 },
      pactVersions: { count: 3 },
      verificationResults: { count: 2, successCount: 1, failureCount: 1 },
      tags: { count: 1 },
      environments: { count: 1 },
      specPublications: { count: 0 },
      _links: { self: { href: expect.stringMatching(/\/metrics$/) } },
    });
  });
});
