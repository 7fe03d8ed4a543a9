import { connect } from 'node:net';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { afterEach, expect, test, vi } from 'vitest';
import { guardedBroker } from '../access/guarded.js';
import { testBroker } from '../support/broker.js';
import { given, interaction, pactPath } from '../support/given.js';
import { servedBroker, upload } from './processes.js';

const MB = 2 ** 20;
const refusal = (status, words) => ({ status, body: { error: expect.stringContaining(words) } });

afterEach(() => vi.useRealTimers());

test('under a memory cap, a 50 MB pact passes and bodies past the limits are refused', async () => {
  const broker = await servedBroker({ NODE_OPTIONS: '--max-old-space-size=512' });
  const response = { status: 200, body: { note: 'n'.repeat(50_000) } };
  const interactions = Array.from({ length: 1050 }, (_, index) => interaction(`order ${index}`, '/orders', response));
  await given(broker).pact('web', '1', 'orders', { interactions });
  expect((await broker.send('GET', pactPath('web', '1', 'orders'))).text.length).toBeGreaterThan(50 * MB);

  const { sending, reply } = upload(`${broker.url}/contracts/publish`, 'POST');
  Readable.from(Array(5000).fill(Buffer.alloc(MB, ' '))).pipe(sending);
  expect(await reply).toEqual(refusal(413, 'the limit of 100 MB (TROTH_MAX_BODY_MEGABYTES)'));

  const crowd = `[${'{},'.repeat(12e6)}{}]`;
  expect(await broker.send('POST', '/contracts/publish', crowd)).toMatchObject(
    refusal(413, 'the limit of 5 million objects and lists'),
  );
  await expect(Promise.resolve(given(broker).spec('orders', '1', crowd))).rejects.toThrow(/413.*objects and lists/);
  const deep = `${'['.repeat(1e6)}${']'.repeat(1e6)}`;
  for (const [method, path] of [
    ['POST', '/contracts/publish'],
    ['PUT', pactPath('web', '2', 'orders')],
  ])
    expect(await broker.send(method, path, deep)).toMatchObject(refusal(400, '200 levels'));
  expect(await broker.send('PUT', `/pacticipants/${'n'.repeat(256)}`, {})).toMatchObject(
    refusal(400, 'the limit of 255'),
  );
  const faults = `{"consumerVersionSelectors": [${'0,'.repeat(5e6)}0]}`;
  expect(await broker.send('POST', '/pacts/provider/orders/for-verification', faults)).toMatchObject(
    refusal(400, 'the limit of 500'),
  );
  expect((await broker.send('GET', '/ready')).status).toBe(200);
});

test('a stated size past the limit is refused before any of the body is asked for', async () => {
  const { url } = await testBroker();
  const { sending, reply } = upload(`${url}/contracts/publish`, 'POST', {
    'content-length': 5000 * MB,
    expect: '100-continue',
  });
  const invited = vi.fn();
  sending.on('continue', invited);
  expect(await reply).toEqual(refusal(413, 'the limit of 100 MB'));
  expect(invited).not.toHaveBeenCalled();
});

test('credentials are checked before the body arrives', async () => {
  const { url } = await guardedBroker();
  expect(await upload(`${url}/contracts/publish`, 'POST', { 'content-length': MB }).reply).toEqual(
    refusal(401, 'needs credentials'),
  );
});

test('a client that sends everything before it reads still gets its 413', async () => {
  const { url } = await testBroker('sqlite', { maxBodyMegabytes: 1 });
  const socket = connect(new URL(url).port, '127.0.0.1').pause();
  socket.write(
    `POST /contracts/publish HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\nContent-Length: ${40 * MB}\r\n\r\n`,
  );
  await new Promise((resolve, reject) => socket.on('error', reject).write(Buffer.alloc(40 * MB), resolve));
  expect(await text(socket)).toMatch(/^HTTP\/1.1 413 .*the limit of 1 MB/s);
});

test('large bodies that arrive at once are limited together, and small ones still pass', async () => {
  const broker = await testBroker('sqlite', { maxBodyMegabytes: 2 });
  const uploads = ['a', 'b', 'c'].map((name) => upload(`${broker.url}/pacticipants/${name}`, 'PUT'));
  for (const { sending } of uploads) sending.write(Buffer.alloc(1.9 * MB, ' '));
  expect(await Promise.race(uploads.map(({ reply }) => reply))).toEqual(refusal(429, 'twice TROTH_MAX_BODY_MEGABYTES'));
  await broker.call('PUT', '/pacticipants/small', {});

  for (const { sending } of uploads) sending.end('{}');
  expect((await Promise.all(uploads.map(({ reply }) => reply))).map(({ status }) => status).sort()).toEqual([
    201, 201, 429,
  ]);
});

test('a body that stalls gets a 408 that names the limit', async () => {
  const { url } = await testBroker('sqlite', { requestSeconds: 0.1 });
  const { sending, reply } = upload(`${url}/pacticipants/web`, 'PUT', { 'content-length': 100 });
  sending.write('{');
  expect(await reply).toEqual(refusal(408, 'the limit of 0.1 seconds (TROTH_REQUEST_SECONDS)'));
});

test('an address that is past the rate gets a 429, while others and probes are answered', async () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  const broker = await testBroker('sqlite', { requestsPerSecond: 4, trustProxy: true });
  const ask = (address, path = '/') => broker.send('GET', path, undefined, { 'x-forwarded-for': address });
  for (let sent = 0; sent < 4; sent++) expect((await ask('10.0.0.1')).status).toBe(200);

  const refused = await ask('10.0.0.1');
  expect(refused).toMatchObject(refusal(429, 'the limit of 4 a second (TROTH_REQUESTS_PER_SECOND)'));
  expect(refused.headers.get('retry-after')).toBe('1');
  expect([(await ask('10.0.0.2')).status, (await ask('10.0.0.1', '/ready')).status]).toEqual([200, 200]);
  vi.advanceTimersByTime(1000);
  expect((await ask('10.0.0.1')).status).toBe(200);
});

test('a URL past the limit, and a request that is not HTTP, are told why', async () => {
  const broker = await testBroker();
  expect(await broker.send('GET', `/matrix?${'q'.repeat(300_000)}`)).toMatchObject(refusal(431, 'the limit of 256 KB'));
  const socket = connect(new URL(broker.url).port, '127.0.0.1').end('GET /a name HTTP/1.1\r\n\r\n');
  expect(await text(socket)).toMatch(/^HTTP\/1.1 400 .*not valid HTTP/s);
});
