import { expect, it } from 'vitest';
import { asking, replay, startProvider, verdicts } from './provider.js';

const story = ({ requests }) =>
  requests.map(({ method, url, body }) => (url === '/states' ? Object.values(JSON.parse(body)) : `${method} ${url}`));

it('sets states up in order and tears them down in reverse, even after a mismatch', async () => {
  const provider = await startProvider();
  const given = ['a shop', { name: 'an order', params: { id: 7 } }];
  const results = await replay([asking('GET /orders/7', { status: 201 }, { given })], provider, {
    stateChangeUrl: `${provider.url}/states`,
    stateChangeTeardown: true,
  });
  expect(verdicts(results)).toEqual(['assertion | status']);
  expect(story(provider)).toEqual([
    ['a shop', {}, 'setup'],
    ['an order', { id: 7 }, 'setup'],
    'GET /orders/7',
    ['an order', { id: 7 }, 'teardown'],
    ['a shop', {}, 'teardown'],
  ]);
});

it('sends no request after a failed set-up, and tears down what already stood', async () => {
  const provider = await startProvider(({ body }) => ({ status: body.includes('an order') ? 500 : 200 }));
  const results = await replay([asking('GET /', {}, { given: ['a shop', 'an order'] })], provider, {
    stateChangeUrl: `${provider.url}/states`,
    stateChangeTeardown: true,
  });
  expect(verdicts(results)).toEqual([
    `state | The set-up of the provider state "an order" failed: ${provider.url}/states answered 500.`,
  ]);
  expect(story(provider)).toEqual([
    ['a shop', {}, 'setup'],
    ['an order', {}, 'setup'],
    ['a shop', {}, 'teardown'],
  ]);
});

it('can send the state in the query', async () => {
  const provider = await startProvider();
  await replay([asking('GET /', {}, { given: [{ name: 'an order', params: { id: 7 } }] })], provider, {
    stateChangeUrl: `${provider.url}/states?v=2`,
    stateChangeAsQuery: true,
  });
  expect(story(provider)).toEqual(['POST /states?v=2&id=7&state=an%20order&action=setup', 'GET /']);
});

it('puts the values that a set-up returns into the request', async () => {
  const provider = await startProvider(({ url }) => (url === '/states' ? { body: '{"id":9007199254740993}' } : {}));
  const request = { generators: { path: { type: 'ProviderState', expression: '/orders/${id}' } } };
  await replay(
    ['by URL', 'by handler'].map((state) => asking('GET /orders/1', {}, { request, given: [state] })),
    provider,
    { stateChangeUrl: `${provider.url}/states`, stateHandlers: { 'by handler': () => Promise.resolve({ id: 42 }) } },
  );
  expect(story(provider)).toEqual([['by URL', {}, 'setup'], 'GET /orders/9007199254740993', 'GET /orders/42']);
});

it('fails an interaction whose handler throws, hangs or cannot tear down', async () => {
  const fail = () => Promise.reject(new Error('No database.'));
  const stateHandlers = { throws: fail, hangs: () => new Promise(() => undefined), sticks: { teardown: fail } };
  const interactions = [...Object.keys(stateHandlers), 'constructor'].map((state) =>
    asking('GET /', {}, { given: [state] }),
  );
  expect(verdicts(await replay(interactions, await startProvider(), { stateHandlers, requestTimeoutMs: 500 }))).toEqual(
    [
      'state | The set-up of the provider state "throws" failed: No database.',
      'state | The set-up of the provider state "hangs" did not end within 500 ms.',
      'state | The teardown of the provider state "sticks" failed: No database.',
      'passed',
    ],
  );
});

it('runs interactions without a state together, and one with a state alone', async () => {
  const waiting = [];
  const together = [];
  const provider = await startProvider(
    ({ url }) =>
      new Promise((resolve) => {
        waiting.push({ url, resolve });
        if (url !== '/stateful' && waiting.length < 2) return;
        together.push(waiting.map((each) => each.url).sort());
        for (const each of waiting.splice(0).reverse()) each.resolve({});
      }),
  );
  const interactions = ['a', 'b', 'stateful', 'c', 'd'].map((name) =>
    asking(`GET /${name}`, {}, { given: name === 'stateful' ? ['x'] : [] }),
  );
  const results = await replay(interactions, provider, { concurrency: 4 });
  expect(together).toEqual([['/a', '/b'], ['/stateful'], ['/c', '/d']]);
  expect(results.map(({ description }) => description)).toEqual(interactions.map(({ description }) => description));
});

it('sends only safe methods and sets no state when read-only', async () => {
  const provider = await startProvider();
  const interactions = ['GET /', 'POST /', 'DELETE /', 'HEAD /'].map((line) =>
    asking(line, {}, { given: ['an order'] }),
  );
  await replay([...interactions, { description: 'a message', contents: {} }], provider, {
    readOnly: true,
    stateChangeUrl: `${provider.url}/states`,
  });
  expect(story(provider)).toEqual(['GET /', 'HEAD /']);
});
