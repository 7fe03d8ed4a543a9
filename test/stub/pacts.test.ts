import { describe, expect, it } from 'vitest';
import { startStub } from '../../stub/start-stub.js';
import { folderWith } from '../support/folders.js';
import { pactOf, stubOf } from './running-stub.js';

const getOrder = { method: 'GET', path: '/orders/7' };
const inStates = (description, providerStates, response, request = getOrder) => ({
  description,
  providerStates,
  request,
  response,
});
const pact = pactOf(
  inStates('a missing order', ['no orders'], { status: 404 }),
  inStates('an order', ['an order'], { body: { id: 7 } }),
  inStates('a paid order', ['an order', 'it is paid'], { body: { id: 7, paid: true } }),
  {
    description: 'a new order',
    request: {
      method: 'POST',
      path: '/orders',
      headers: { 'Content-Length': '11' },
      body: { count: 1 },
      matchingRules: { body: { '$.count': { matchers: [{ match: 'integer' }] } } },
    },
    response: { status: 201, body: { id: 'x' }, generators: { body: { '$.id': { type: 'Uuid' } } } },
  },
);

describe('a stub of pacts', () => {
  it("matches by the pact's rules and applies its generators", async () => {
    const { call } = await stubOf({ 'pact.json': pact });
    expect(await call('POST /orders', { count: 12 })).toEqual([201, { id: expect.stringMatching(/^[\da-f-]{36}$/) }]);
  });

  it('announces in the reply to a HEAD the length that the pact gives', async () => {
    const head = { request: { method: 'HEAD', path: '/' }, response: { headers: { 'Content-Length': '512' } } };
    const { send } = await stubOf({ 'pact.json': pactOf(head) });
    expect((await send('HEAD /')).headers.get('content-length')).toBe('512');
  });

  it('answers a request that matches nothing with the nearest interaction and how it differs', async () => {
    const { call } = await stubOf({ 'pact.json': pact });
    const mismatch = {
      part: 'body',
      path: '$.count',
      expected: 1,
      actual: '2',
      message: 'Expected an integer, but got "2".',
    };
    expect(await call('POST /orders', { count: '2' })).toEqual([
      501,
      {
        error: 'No interaction matches POST /orders.',
        nearest: { description: 'a new order', providerStates: [], missingStates: [], mismatches: [mismatch] },
      },
    ]);
  });

  it('prefers a success until a state is chosen, by header or by request', async () => {
    const { call } = await stubOf({ 'pact.json': pact });
    expect(await call('GET /orders/7')).toEqual([200, { id: 7 }]);
    expect(await call('GET /orders/7', undefined, { 'X-Provider-State': 'no orders' })).toEqual([404, '']);
    await call('POST /_troth/state', { state: 'an order' });
    await call('POST /_troth/state?state=it+is+paid&action=setup');
    expect(await call('GET /orders/7')).toEqual([200, { id: 7, paid: true }]);
    await call('POST /_troth/state', { state: 'it is paid', action: 'teardown' });
    expect(await call('GET /orders/7')).toEqual([200, { id: 7 }]);
    await call('POST /_troth/state', { state: 'no orders' });
    expect(await call('GET /orders/7')).toEqual([404, '']);
    await call('POST /_troth/state', { state: '' });
    expect((await call('GET /orders/7'))[1].nearest.missingStates).toEqual(['no orders']);
    await call('DELETE /_troth/state');
    expect(await call('GET /orders/7')).toEqual([200, { id: 7 }]);
  });

  it('tells states apart by their parameters, and feeds those to generators', async () => {
    const fromState = (expression) => ({ type: 'ProviderState', expression });
    const request = { ...getOrder, generators: { path: fromState('/orders/${id}') } };
    const response = { body: { id: 7 }, generators: { body: { '$.id': fromState('${id}') } } };
    const { call, setState } = await stubOf({
      'pact.json': pactOf(
        inStates('open', [{ name: 'an order', params: { id: 7 } }], response, request),
        inStates('gone', [{ name: 'an order', params: { gone: true } }], { status: 410 }),
      ),
    });
    setState('an order', { id: 42 });
    expect(await call('GET /orders/42')).toEqual([200, { id: 42 }]);
    setState('an order', { gone: true });
    expect(await call('GET /orders/7')).toEqual([410, '']);
  });

  it('prefers the interaction that asks more of the request', async () => {
    const signedIn = { ...getOrder, headers: { Authorization: 'Bearer a' } };
    const { call } = await stubOf({
      'p.json': pactOf(inStates('open', [], { status: 200 }), inStates('banned', [], { status: 403 }, signedIn)),
    });
    expect([await call('GET /orders/7'), await call('GET /orders/7', undefined, signedIn.headers)]).toEqual([
      [200, ''],
      [403, ''],
    ]);
  });

  it("sends a body in the pact's coding, whatever length the pact states", async () => {
    const headers = { 'Content-Encoding': 'gzip', 'Content-Length': '3' };
    const { call } = await stubOf({ 'p.json': pactOf(inStates('packed', [], { headers, body: { id: 7 } })) });
    expect(await call('GET /orders/7')).toEqual([200, { id: 7 }]);
  });

  it('survives a reply that HTTP cannot carry', async () => {
    const { call } = await stubOf({ 'p.json': pactOf(inStates('bad', [], { headers: { 'a b': 'c' } })) });
    expect(await call('GET /orders/7')).toEqual([
      500,
      { error: expect.stringContaining('The stub cannot give this reply') },
    ]);
  });

  it('refuses a state that no pact has, a malformed change and an oversized request', async () => {
    const { call } = await stubOf({ 'pact.json': pact });
    expect(await call('POST /_troth/state', { state: 'an oder' })).toEqual([
      400,
      { error: 'No pact has the provider state "an oder". They have: "no orders", "an order", "it is paid".' },
    ]);
    expect((await call('POST /_troth/state', [1]))[0]).toBe(400);
    expect((await call('POST /orders', 'x'.repeat(21 * 2 ** 20)))[0]).toBe(413);
  });

  it('keeps a log that a test can read and clear', async () => {
    const { call, requests } = await stubOf({ 'pact.json': pact });
    await call('POST /orders', { count: 2 }, { 'X-Trace': 'abc' });
    const headers = expect.objectContaining({ 'x-trace': 'abc' });
    const entry = {
      method: 'POST',
      path: '/orders',
      query: '',
      headers,
      body: '{"count":2}',
      status: 201,
      answeredBy: 'a new order',
      problems: [],
      faults: [],
    };
    expect(await call('GET /_troth/requests')).toEqual([200, { requests: [entry] }]);
    await call('DELETE /_troth/requests');
    expect(requests()).toEqual([]);
  });

  it('lets in pages on localhost and on named origins, and no others', async () => {
    const { send, url } = await stubOf({ 'pact.json': pact }, { corsOrigins: ['https://app.example.org/'] });
    const allowed = async (origin) => {
      const preflight = await send('OPTIONS /orders', undefined, { origin, 'access-control-request-method': 'POST' });
      const reply = await send('GET /orders/7', undefined, { origin });
      return [preflight.status, reply.headers.get('access-control-allow-origin')];
    };
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
    expect(await allowed('http://localhost:5173')).toEqual([204, 'http://localhost:5173']);
    expect(await allowed('https://app.example.org')).toEqual([204, 'https://app.example.org']);
    expect(await allowed('http://localhost.example.org')).toEqual([403, null]);
  });

  it('reads a folder as people keep it', async () => {
    const { call, warnings } = await stubOf({
      'My Pact.JSON': Buffer.from(`\ufeff${JSON.stringify(pact)}`, 'utf16le'),
      'events.json': { consumer: { name: 'web' }, messages: [{ description: 'shipped', contents: {} }] },
      'package.json': { name: 'web' },
    });
    expect(await call('GET /orders/7')).toEqual([200, { id: 7 }]);
    expect(warnings).toEqual(['Left out 1 interaction: a stub serves no messages and runs no plugins.']);
  });

  it('warns of two interactions that it cannot tell apart', async () => {
    const twins = [
      inStates('one', [], { status: 200 }),
      inStates('a copy', [], { status: 200 }),
      inStates('two', [], { status: 204 }),
    ];
    expect((await stubOf({ 'pact.json': pactOf(...twins) })).warnings).toEqual([
      '"one" and "two" have the same request and states, so only one can answer. Give them different provider states.',
    ]);
  });

  it('says why it cannot start', async () => {
    const files = [folderWith({ 'pact.json': pact })];
    const port = Number(new URL((await stubOf({ 'pact.json': pact })).url).port);
    await expect(startStub({ files, port })).rejects.toThrow('the port is in use');
    await expect(startStub({ files, stateful: true })).rejects.toThrow('--stateful needs an OpenAPI document');
    await expect(startStub({ files, environment: 'production' })).rejects.toThrow('--provider NAME');
    await expect(startStub({ files: [folderWith({ 'notes.txt': 'hi' })] })).rejects.toThrow('There is no pact');
    await expect(startStub({ files: [folderWith({ 'p.json': '{"interactions": [{' })] })).rejects.toThrow(
      'line 1, column 20',
    );
  });
});
