import { expect, it } from 'vitest';
import { replay, startProvider, verdicts } from './provider.js';

const contents = (content) => ({ content, contentType: 'application/json', encoded: false });
const shipped = {
  type: 'Asynchronous/Messages',
  description: 'shipped',
  providerStates: [{ name: 'an order', params: { id: 7 } }],
  contents: contents({ id: 7 }),
  metadata: { topic: 'orders' },
};
const quote = (...prices) => ({
  type: 'Synchronous/Messages',
  description: 'quote',
  request: { contents: contents({ sku: 'teapot' }), metadata: { urgent: true } },
  response: prices.map((price) => ({ contents: contents({ price }) })),
});

it('asks the message endpoint as the official verifiers do', async () => {
  const metadata = Buffer.from('{"topic":"orders"}').toString('base64');
  const provider = await startProvider(() => ({
    headers: { 'Pact-Message-Metadata': metadata },
    body: { id: 7, price: 3 },
  }));
  const results = await replay([shipped, quote(3), quote(4)], undefined, { messageUrl: `${provider.url}/messages` });
  expect(verdicts(results)).toEqual(['passed', 'passed', 'assertion | $.price']);
  expect(provider.requests.slice(0, 2).map(({ url, body }) => [url, JSON.parse(body)])).toEqual([
    ['/messages', { description: 'shipped', providerStates: [{ name: 'an order', params: { id: 7 } }] }],
    ['/messages', { description: 'quote', providerStates: [], request: quote().request }],
  ]);
});

it('does not take an error page, or one reply out of several, for the messages', async () => {
  const provider = await startProvider(({ body }) => ({
    status: body.includes('shipped') ? 404 : 200,
    body: { price: 3 },
  }));
  expect(verdicts(await replay([shipped, quote(3, 4)], provider))).toEqual([
    `assertion | ${provider.url}/ answered 404 when asked for the message. --message-url names where messages are produced.`,
    expect.stringMatching(/^assertion \| The pact expects 2 responses, and a message endpoint gives one/),
  ]);
});

it('takes messages from handlers', async () => {
  const messageHandlers = {
    shipped: ({ providerStates }) => ({ contents: { id: providerStates[0].params.id }, metadata: { topic: 'bills' } }),
    quote: ({ request }) => [{ contents: { price: request.contents.sku.length } }, { contents: '{"price":1}' }],
  };
  const results = await replay(
    [shipped, quote(6, 1), quote(6, 2), quote(6, 1, 0), { ...shipped, description: 'lost' }],
    undefined,
    { messageHandlers },
  );
  expect(verdicts(results)).toEqual([
    'assertion | metadata.topic',
    'passed',
    'assertion | $.price',
    'assertion | The pact expects 3 messages, and the handler gave 2.',
    'assertion | There is no message handler for "lost". Add one to messageHandlers.',
  ]);
});

it('fails an interaction that needs a plugin, and asks the provider nothing', async () => {
  const provider = await startProvider();
  const results = await replay([{ ...quote(3), pluginConfiguration: { protobuf: {} } }], provider);
  expect(verdicts(results)).toEqual([
    'assertion | Unsupported interaction. It needs the Pact plugin for protobuf, and Troth runs no plugins.',
  ]);
  expect(provider.requests).toEqual([]);
});
