import { describe, expect, it } from 'vitest';
import { testBroker } from '../support/broker.js';
import { given, interaction } from '../support/given.js';
import { stubOf } from './running-stub.js';

const specOf = (version) => ({
  openapi: '3.0.3',
  info: { title: 'orders', version },
  paths: {
    '/version': {
      get: { responses: { 200: { description: '', content: { 'application/json': { example: version } } } } },
    },
  },
});
const pactFor = (edition) => ({
  interactions: [interaction('an order', '/orders/1', { status: 200, body: { edition } })],
});

describe('a stub from the broker', () => {
  it('serves the provider as it is in an environment, in a version, on a branch or at its latest', async () => {
    const broker = await testBroker();
    await given(broker)
      .pact('web', '1', 'orders', pactFor('old'))
      .spec('orders', '1', specOf('one'))
      .verified('orders', '1')
      .deployed('orders', '1', 'production')
      .pact('web', '2', 'orders', pactFor('new'))
      .verified('orders', '1', { success: false })
      .spec('orders', '2', specOf('two'), { branch: 'next' })
      .verified('orders', '2', { branch: 'next' });
    const served = async (options) => {
      const { call } = await stubOf(undefined, { broker: { baseUrl: broker.url }, provider: 'orders', ...options });
      return [(await call('GET /version'))[1], (await call('GET /orders/1'))[1].edition];
    };

    expect(await served({ environment: 'production' })).toEqual(['one', 'old']);
    expect(await served({ providerAppVersion: '1' })).toEqual(['one', 'old']);
    expect(await served({ providerBranch: 'next' })).toEqual(['two', 'new']);
    expect(await served({})).toEqual(['two', 'new']);
    expect(await served({ only: 'spec' })).toEqual(['two', undefined]);
    await expect(served({ providerAppVersion: '9' })).rejects.toThrow(
      'The broker has no spec and no verified pact for orders 9.',
    );
    await expect(served({ provider: 'oders' })).rejects.toThrow('The broker has no spec and no pact for oders.');
    await expect(served({ environment: 'prod' })).rejects.toThrow('prod');
  });
});
