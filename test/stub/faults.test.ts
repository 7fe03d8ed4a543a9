import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { folderWith } from '../support/folders.js';
import { pactOf, stubOf } from './running-stub.js';

const answering = (path) => ({ description: path, request: { method: 'GET', path }, response: { body: { id: 7 } } });
const files = { 'pact.json': pactOf(answering('/orders/7'), answering('/health')) };
const under = (fault, seed?) =>
  stubOf(files, { faults: { seed, faults: [{ endpoint: 'GET /orders/{id}', ...fault }] } });

describe('faults', () => {
  it('strike only their endpoint, and the same requests for one seed', async () => {
    const statuses = async (seed) => {
      const { call } = await under({ kind: 'error', status: 503, probability: 0.5 }, seed);
      const seen = [];
      for (let count = 0; count < 20; count++) seen.push((await call('GET /orders/7'))[0]);
      expect(await call('GET /health')).toEqual([200, { id: 7 }]);
      return seen;
    };
    const first = await statuses(1);
    expect(new Set(first)).toEqual(new Set([200, 503]));
    expect(await statuses(1)).toEqual(first);
    expect(await statuses(2)).not.toEqual(first);
  });

  it('drop the connection, cut the body short, or garble it', async () => {
    await expect((await under({ kind: 'drop' })).send('GET /orders/7')).rejects.toThrow('fetch failed');
    const partial = await (await under({ kind: 'partial' })).send('GET /orders/7');
    await expect(partial.text()).rejects.toThrow('terminated');
    const malformed = await (await under({ kind: 'malformed' })).send('GET /orders/7');
    await expect(malformed.json()).rejects.toThrow(SyntaxError);
  });

  it.each([
    [{ kind: 'timeout' }, null],
    [{ kind: 'delay', ms: 600_000 }, 200],
  ])('hold the reply back under %j, without keeping the stub from stopping', async (fault, status) => {
    const { send, call, requests, stop } = await under(fault);
    const outcome = send('GET /orders/7').then(
      () => 'answered',
      () => 'cut off',
    );
    await vi.waitFor(() => expect(requests()).toMatchObject([{ status, faults: [fault.kind] }]));
    await call('GET /health');
    await stop();
    expect(await outcome).toBe('cut off');
  });

  it('answer once a delay is over', async () => {
    expect(await (await under({ kind: 'delay', ms: 5 })).call('GET /orders/7')).toEqual([200, { id: 7 }]);
  });

  it('warn of an endpoint that is not served', async () => {
    expect((await under({ kind: 'drop' })).warnings).toEqual([]);
    expect((await under({ kind: 'drop', endpoint: '/oders/*' })).warnings).toEqual([
      'faults[0] names /oders/*, which is no endpoint of the contracts.',
    ]);
  });

  it.each([
    [
      'faults: [{ kind: slow }]',
      ': faults[0].kind must be one of delay, timeout, error, drop, malformed, partial, but it is "slow".',
    ],
    [
      'faults: [{ kind: drop }, { kind: drop, probability: 20 }]',
      ': faults[1].probability must be a number from 0 to 1, but it is 20.',
    ],
    ['faults: [{ kind: delay }]', ': faults[0].ms must be a whole number from 0 to 600000, but it is missing.'],
    ['faults: [{ kind: drop, chance: 1 }]', ': faults[0] has "chance", but takes only kind, endpoint, probability.'],
    ['faults: [{ kind: drop, endpoint: GTE /orders }]', ': faults[0].endpoint must be like "GET /orders/{id}"'],
    ['- kind: drop', ': the top must be an object with seed, faults'],
    ['', ' is empty'],
  ])('refuse the config %j', async (text, message) => {
    const faults = join(folderWith({ 'faults.yaml': text }), 'faults.yaml');
    await expect(stubOf(files, { faults })).rejects.toThrow(faults + message);
  });
});
