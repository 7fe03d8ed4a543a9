import { createHmac, createPublicKey, verify } from 'node:crypto';
import { createServer } from 'node:https';
import { PassThrough } from 'node:stream';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { startBroker } from '../../broker/start.js';
import { servedBroker } from '../running/processes.js';
import { clientOf, createDatabase, engines, testBroker } from '../support/broker.js';
import { selfSigned } from '../support/certificates.js';
import { contractOf, given, pactOf } from '../support/given.js';
import { listening, scriptedServer } from '../support/scripted-server.js';
import { bodyWith, brokerAndReceiver, drained, metric, toLoopback, webhookOf } from './receiver.js';

const published = ['contract_published'];
const logOf = (broker, delivery) => broker.get(delivery._links['pb:logs'].href);

describe.each(engines)('on %s', (engine) => {
  test('a delivery is retried under one id, and its log tells each attempt', async () => {
    const replies = [{ status: 500, text: 'busy\u001b[2J' }, 'drop', { text: 'queued' }];
    const { broker, receiver, hook, deliveriesOf } = await brokerAndReceiver(
      engine,
      { webhookRetrySeconds: [0, 0, 0] },
      replies,
    );
    const webhook = await hook(published, { request: { body: bodyWith('consumerName') } });
    await given(broker).pact('web', '1', 'orders');

    const [delivery] = await deliveriesOf(webhook);
    expect(delivery).toMatchObject({ status: 'success', attemptsMade: 3, attemptsRemaining: 0 });
    expect(receiver.requests.map(({ headers }) => headers['webhook-id'])).toEqual(Array(3).fill(delivery.uuid));
    const sent = `TIME POST ${receiver.url}/\n> content-type: application/json\n> webhook-id: ${delivery.uuid}\n> {"consumerName":"web"}`;
    expect((await logOf(broker, delivery)).replace(/^\d{4}-\S+/gm, 'TIME')).toBe(
      [
        `Attempt 1\n${sent}\nThe receiver answered 500, which is not in PACT_BROKER_WEBHOOK_HTTP_CODE_SUCCESS.\n< busy\uFFFD[2J\nNext attempt in 0 s.\n`,
        `Attempt 2\n${sent}\nNo answer came: socket hang up.\nNext attempt in 0 s.\n`,
        `Attempt 3\n${sent}\nThe receiver answered 200.\n< queued\nDelivered.\n`,
      ].join('\n'),
    );
  });

  test('a retry waits its time, and survives a restart', async () => {
    const receiver = await scriptedServer({ status: 503, text: '' }, { text: 'ok' });
    const database = await createDatabase(engine);
    onTestFinished(database.remove);
    const options = { ...toLoopback, port: 0, logLevel: 'error', databaseUrl: database.url, webhookRetrySeconds: [1] };
    const first = await startBroker(options);
    await clientOf(first.url).call('POST', '/webhooks', webhookOf(receiver.url, published));
    await given(clientOf(first.url)).pact('web', '1', 'orders');
    await vi.waitFor(() => expect(receiver.requests).not.toEqual([]), 30_000).finally(first.close);

    const second = await startBroker(options);
    await drained(clientOf(second.url)).finally(second.close);
    const [before, after, ...more] = receiver.requests.map(({ headers }) => headers);
    expect([after['webhook-id'], more]).toEqual([before['webhook-id'], []]);
    expect(Number(after['webhook-timestamp'])).toBeGreaterThan(Number(before['webhook-timestamp']));
  });

  test('two brokers on one database send each webhook once', async () => {
    const { broker, hook, heard } = await brokerAndReceiver(engine);
    const other = await startBroker({ ...toLoopback, port: 0, logLevel: 'error', databaseUrl: broker.databaseUrl });
    await hook(published, { request: { body: ['${pactbroker.providerName}'] } });
    const providers = Array.from({ length: 40 }, (_, index) => `p${index + 10}`);
    for (const [client, names] of [
      [broker, providers.slice(0, 20)],
      [clientOf(other.url), providers.slice(20)],
    ]) {
      const contracts = names.map((provider) => contractOf('web', provider, pactOf('web', provider)));
      await client.call('POST', '/contracts/publish', {
        pacticipantName: 'web',
        pacticipantVersionNumber: '1',
        contracts,
      });
    }
    expect((await heard().finally(other.close)).flat()).toEqual(providers);
  });
});

test('a receiver that never answers is given up after the last retry', async () => {
  const options = { webhookRetrySeconds: [0], webhookTimeoutSeconds: 0.2 };
  const { broker, hook, deliveriesOf } = await brokerAndReceiver('sqlite', options, ['hang']);
  const webhook = await hook(published);
  await given(broker).pact('web', '1', 'orders');

  const [delivery] = await deliveriesOf(webhook);
  expect(delivery).toMatchObject({ status: 'failure', attemptsMade: 2, attemptsRemaining: 0 });
  expect(await logOf(broker, delivery)).toMatch(
    /No answer came in 0.2 s \(TROTH_WEBHOOK_TIMEOUT_SECONDS\).\nGiven up.\n$/,
  );
});

test('a delivery that waits for a retry counts in the backlog', async () => {
  const { broker, hook } = await brokerAndReceiver('sqlite', { webhookRetrySeconds: [600, 600] }, [
    { status: 500, text: '' },
  ]);
  const webhook = await hook(published);
  await given(broker).pact('web', '1', 'orders');

  await vi.waitFor(async () => {
    const { _embedded } = await broker.get(webhook._links['pb:triggered-webhooks'].href);
    expect(_embedded.triggeredWebhooks).toMatchObject([{ status: 'retrying', attemptsMade: 1, attemptsRemaining: 2 }]);
  }, 30_000);
  expect(await metric(broker, 'troth_webhook_backlog')).toBe(1);
});

test('a redirect is not followed, and counts as a success only if it is listed', async () => {
  const elsewhere = await scriptedServer({ text: 'ok' });
  const redirect = { status: 307, headers: { location: elsewhere.url }, text: '' };
  const results = [];
  for (const options of [{}, { webhookSuccessStatuses: [307] }]) {
    const { broker, hook } = await brokerAndReceiver('sqlite', options, [redirect]);
    const { success, error } = await broker.call('POST', (await hook(published))._links['pb:execute'].href);
    results.push([success, error?.message]);
  }
  expect(results).toEqual([
    [false, 'The receiver answered 307. Redirects are not followed: give the webhook the final URL.'],
    [true, undefined],
  ]);
  expect(elsewhere.requests).toEqual([]);
});

test.each([
  ['127.0.0.1', [], /Not sent. 127.0.0.1 is a loopback address/],
  ['localhost', [], /Not sent. localhost resolves to \S+, which is a loopback address/],
  ['localhost', ['/^local/'], /Not sent. localhost resolves to/],
  ['localhost', ['127.0.0.1/32'], /Delivered/],
])('a receiver at %s, with the hosts %j listed: %s', async (host, webhookHosts, outcome) => {
  const { broker, receiver, deliveriesOf } = await brokerAndReceiver('sqlite', { webhookHosts });
  const webhook = await broker.call('POST', '/webhooks', webhookOf(receiver.url.replace('127.0.0.1', host), published));
  await given(broker).pact('web', '1', 'orders');

  const [delivery] = await deliveriesOf(webhook);
  expect(await logOf(broker, delivery)).toMatch(outcome);
  expect([delivery.attemptsMade, receiver.requests.length]).toEqual([1, outcome.test('Delivered') ? 1 : 0]);
});

test("a request is signed with the webhook's key, and with the shared secret", async () => {
  const key = Buffer.from('a secret of twenty-four b');
  const { broker, receiver, hook } = await brokerAndReceiver('sqlite', {
    webhookSecret: `whsec_${key.toString('base64')}`,
  });
  const { publicKey } = await hook(published, { request: { body: bodyWith('consumerName') } });
  await given(broker).pact('café', '1', 'orders');
  await drained(broker);

  const [{ headers, body }] = receiver.requests;
  const content = Buffer.from(`${headers['webhook-id']}.${headers['webhook-timestamp']}.${body}`);
  const { v1, v1a } = Object.fromEntries(headers['webhook-signature'].split(' ').map((each) => each.split(',')));
  const x = Buffer.from(publicKey.replace('whpk_', ''), 'base64').toString('base64url');
  const checker = createPublicKey({ format: 'jwk', key: { kty: 'OKP', crv: 'Ed25519', x } });
  expect(v1).toBe(createHmac('sha256', key).update(content).digest('base64'));
  expect(verify(null, content, checker, Buffer.from(v1a, 'base64'))).toBe(true);
});

test('secrets reach the receiver and nobody else, even when it quotes them', async () => {
  const basic = Buffer.from('ci:hush-password').toString('base64');
  const echo = { status: 401, text: `Refused ${basic} hush-password hush-header hush-query hush-body` };
  const logStream = new PassThrough();
  const options = { webhookRetrySeconds: [], logLevel: 'debug', logStream };
  const { broker, receiver, hook, deliveriesOf } = await brokerAndReceiver('sqlite', options, [echo]);
  const request = {
    username: 'ci',
    password: 'hush-password',
    headers: { 'X-Api-Key': 'Token hush-header' },
    body: { token: 'hush-body' },
  };
  const webhook = await hook(published, { path: '/build?token=hush-query', request });
  await given(broker).pact('web', '1', 'orders');
  const [delivery] = await deliveriesOf(webhook);

  expect(receiver.requests).toMatchObject([
    {
      url: '/build?token=hush-query',
      headers: { authorization: `Basic ${basic}`, 'x-api-key': 'Token hush-header' },
      body: '{"token":"hush-body"}',
    },
  ]);
  const replies = [
    webhook,
    delivery,
    await logOf(broker, delivery),
    await broker.get('/webhooks'),
    await broker.get(webhook._links.self.href),
    await broker.call('POST', webhook._links['pb:execute'].href),
  ];
  let log = '';
  await vi.waitFor(() => expect((log += logStream.read() ?? '')).toContain('webhook not delivered'), 30_000);
  expect(JSON.stringify(replies) + log).not.toMatch(new RegExp(`hush|${basic}`));
  expect(replies[2]).toContain(`< Refused${' **********'.repeat(5)}\n`);
});

test('a test uses the latest pact that the webhook covers, or else examples', async () => {
  const { broker, receiver, heard } = await brokerAndReceiver();
  const request = { body: bodyWith('eventName', 'consumerName', 'consumerVersionNumber') };
  const run = (scope) =>
    broker.call('POST', '/webhooks/execute', webhookOf(receiver.url, published, { request, ...scope }));
  await given(broker).pact('web', '1', 'orders').pact('web', '2', 'orders').pact('app', '3', 'stock');
  await run({ provider: { name: 'orders' } });
  await run({ provider: { label: 'none' } });

  expect(await heard()).toEqual([
    { eventName: 'test', consumerName: 'example-consumer', consumerVersionNumber: '1.0.0' },
    { eventName: 'test', consumerName: 'web', consumerVersionNumber: '2' },
  ]);
});

test('over HTTPS, a receiver must show a certificate that is trusted and has its name', async () => {
  const { cert, key, certFile } = selfSigned();
  const port = await listening(createServer({ cert, key }, (_, response) => response.end()));
  const allowed = {
    PACT_BROKER_WEBHOOK_HOST_WHITELIST: '127.0.0.1',
    PACT_BROKER_WEBHOOK_HTTP_METHOD_WHITELIST: 'POST',
  };
  const trusting = await servedBroker({ ...allowed, NODE_EXTRA_CA_CERTS: certFile });
  const wary = await testBroker('sqlite', { ...toLoopback, webhookSchemes: ['https'] });
  const send = (broker, host) =>
    broker.call('POST', '/webhooks/execute', webhookOf(`https://${host}:${port}`, published));

  expect(await send(trusting, '127.0.0.1')).toMatchObject({ success: true });
  expect((await send(trusting, 'localhost')).error.message).toContain("does not match certificate's altnames");
  expect((await send(wary, '127.0.0.1')).error.message).toContain('self-signed certificate');
});
