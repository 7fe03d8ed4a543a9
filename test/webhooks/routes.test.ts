import { describe, expect, test } from 'vitest';
import { engines, testBroker } from '../support/broker.js';
import { brokerClients, run } from '../support/commands.js';
import { given } from '../support/given.js';
import { scriptedServer } from '../support/scripted-server.js';
import { brokerAndReceiver, webhookOf } from './receiver.js';

const published = ['contract_published'];
const path = '/webhooks/6f1c2a0e-5b7d-4c39-9a41-0d8e3f2b7c55';

describe.each(engines)('on %s', (engine) => {
  test('webhooks are created and listed by their pacticipants, and go with them', async () => {
    const { broker, receiver } = await brokerAndReceiver(engine);
    await given(broker).pact('web', '1', 'orders');
    const lists = ['', '/provider/orders', '/consumer/web', '/provider/orders/consumer/web'].map(
      (end) => `/webhooks${end}`,
    );
    for (const [index, list] of lists.entries())
      await broker.call('POST', list, webhookOf(receiver.url, published, { description: `${index}` }));
    const namesIn = async (list) => (await broker.get(list))._links['pb:webhooks'].map(({ name }) => name).join('');

    expect(await Promise.all(lists.map(namesIn))).toEqual(['0123', '13', '23', '3']);
    await broker.call('DELETE', '/pacticipants/web');
    await broker.call('DELETE', (await broker.get('/webhooks'))._links['pb:webhooks'][0].href);
    expect(await namesIn('/webhooks')).toBe('1');
  });

  test('a webhook that is read and saved again keeps its secrets, unless it moves to another host', async () => {
    const { broker, receiver } = await brokerAndReceiver(engine);
    const url = `${receiver.url.replace('//', '//ci:p%40ss@')}/run?token=t1`;
    const created = await broker.send(
      'PUT',
      path,
      webhookOf(url, published, { request: { headers: { 'X-Token': 't2' } } }),
    );
    const read = await broker.get(path);
    expect(read.request).toEqual({
      method: 'POST',
      url: `${receiver.url}/run?token=**********`,
      headers: { 'x-token': '**********' },
      username: 'ci',
      password: '**********',
    });

    const changed = await broker.send('PUT', path, { ...read, description: 'renamed' });
    await broker.call('POST', `${path}/execute`);
    expect([created.status, changed.status, changed.body.publicKey]).toEqual([201, 200, read.publicKey]);
    expect(receiver.requests).toMatchObject([
      { url: '/run?token=t1', headers: { 'x-token': 't2', authorization: `Basic ${btoa('ci:p@ss')}` } },
    ]);

    const other = await scriptedServer({ text: 'ok' });
    const moved = await broker.send('PUT', path, { ...read, request: { ...read.request, url: other.url } });
    expect(moved.body.error).toBe(
      'request headers.x-token holds ********** in place of a secret. Send the secret itself.',
    );
  });
});

test('a mistake gets a 400 that names its field, and a target that will be refused gets a notice', async () => {
  const [broker, receiver] = [await testBroker(), await scriptedServer({ text: 'ok' })];
  await given(broker).version('orders', '1');
  const send = (more) =>
    broker.send('POST', '/webhooks', {
      ...webhookOf(receiver.url, published, more),
      ...(more.events && { events: more.events }),
    });
  for (const [more, error] of [
    [{ events: [{ name: 'nothing' }] }, /^events \[0\].name must be one of contract_published, /],
    [{ events: [] }, /^events must NOT have fewer than 1/],
    [{ provider: { name: 'ordres' } }, /^provider is not known.*"orders"/],
    [{ provider: { name: 'orders', label: 'core' } }, /^provider has both a name and a label/],
    [{ request: { url: '/hook' } }, /^request url is not an HTTP URL/],
    [{ request: { url: 'http://127.0.0.1:99999' } }, /^request url is not an HTTP URL/],
    [{ request: { url: 'https://${pactbroker.consumerName}/' } }, /^request url cannot have a placeholder in its host/],
    [{ request: { headers: { a: 'b\r\nc: d' } } }, /^request headers.a holds a line break/],
    [{ request: { headers: { 'a b': 'c' } } }, /not a header's name/],
    [{ request: { headers: { 'Content-Length': '1' } } }, /is for the broker to set/],
    [{ request: { body: 'x'.repeat(300_000) } }, /^request body is larger than the limit of 256 KB/],
  ])
    expect(await send(more)).toMatchObject({ status: 400, body: { error: expect.stringMatching(error) } });
  expect((await broker.send('PUT', '/webhooks/short', webhookOf(receiver.url, published))).status).toBe(400);
  expect((await broker.get('/webhooks'))._links['pb:webhooks']).toEqual([]);

  expect((await send({ request: { body: '${pactbroker.pactURL}' } })).body.notices.map(({ text }) => text)).toEqual([
    "This webhook will not be sent with the broker's present settings. The scheme http is not in PACT_BROKER_WEBHOOK_SCHEME_WHITELIST.",
    '${pactbroker.pactURL} is not a placeholder, and will be sent as it is.',
  ]);
});

test.each(Object.entries(brokerClients))('the %s client creates, replaces and tests webhooks', async (_, client) => {
  const { broker, receiver, heard } = await brokerAndReceiver();
  await given(broker).pact('web', '1', 'orders');
  const uuid = path.slice('/webhooks/'.length);
  const command = async (...words) => {
    const result = await run([...client, ...words, '--broker-base-url', broker.url]);
    expect(result).toMatchObject({ code: 0 });
    return result.stdout;
  };
  const save = (name, word, ...more) =>
    command(
      name,
      receiver.url,
      '-X',
      'POST',
      '-H',
      'Content-Type: application/json',
      '-d',
      `{"${word}": "\${pactbroker.consumerVersionNumber}"}`,
      '--provider',
      'orders',
      '--contract-published',
      ...more,
    );
  await save('create-webhook', 'created', '--consumer', 'web');
  await save('create-or-update-webhook', 'first', '--uuid', uuid);
  await save('create-or-update-webhook', 'replaced', '--uuid', uuid);

  expect(await command('test-webhook', '--uuid', uuid)).toContain('The receiver answered 200.');
  await given(broker).pact('web', '2', 'orders');
  expect(await heard()).toEqual([{ created: '2' }, { replaced: '1' }, { replaced: '2' }]);
});
