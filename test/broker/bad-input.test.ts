import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { routes } from '../../broker/routes.js';
import { engines, testBroker } from '../support/broker.js';
import { given, pactPath } from '../support/given.js';

const oddText = fc.constantFrom(
  '',
  ' ',
  '\0',
  '\ud800',
  'x'.repeat(300),
  "'; drop table versions; --",
  '%',
  '-1',
  '1e99',
  'true',
  '__proto__',
  'web',
  '1',
);
const oddValue = fc.oneof(oddText, fc.constantFrom(null, true, 7, 1e308, [], {}, [null], [{}]));

/** Values that mostly fit a schema, so that they get past the first check. */
function nearly(schema) {
  const members = Object.entries(schema.properties ?? {}).map(([key, member]) => [key, nearly(member)]);
  const type = [schema.type].flat()[0];
  const fitting = schema.enum
    ? fc.constantFrom(...schema.enum)
    : ({
        object: () => fc.record(Object.fromEntries(members), { requiredKeys: schema.required ?? [] }),
        array: () => fc.array(nearly(schema.items ?? {}), { maxLength: 2 }),
        boolean: fc.boolean,
        string: () => fc.constantFrom('web', 'orders', 'production', '1'),
      }[type]?.() ?? oddValue);
  return fc.oneof({ weight: 6, arbitrary: fitting }, { weight: 1, arbitrary: oddValue });
}

const queryKeys = [
  'pacticipant',
  'version',
  'environment',
  'to',
  'tag',
  'branch',
  'latest',
  'limit',
  'latestby',
  'page',
  'size',
  'name',
  'q',
];
const rackKeys = [
  'q[][pacticipant]',
  'q[][version]',
  'q[][tag]',
  'q[][environment]',
  'ignore[][pacticipant]',
  'ignore[]',
  'success[]',
  'q[',
  'exclude[]',
];
const query = fc.array(fc.tuple(fc.constantFrom(...queryKeys, ...rackKeys), oddText), { maxLength: 3 });

describe.each(engines)('bad input on %s', (engine) => {
  test('never gives a 500 on any route', async () => {
    const broker = await testBroker(engine);
    await given(broker)
      .pact('web', '1', 'orders', { tags: ['prod'] })
      .verified('orders', '1')
      .deployed('orders', '1', 'production');
    const hash = (await broker.get(pactPath('web', '1', 'orders')))._links['pb:pact-version'].name;
    const [{ uuid }] = (await broker.get('/environments'))._embedded.environments;
    const real = {
      provider: 'orders',
      consumer: 'web',
      pacticipant: 'web',
      branch: 'main',
      tag: 'prod',
      environment: 'production',
      hash,
      uuid,
    };

    const failures = [];
    for (const { method, path, bodySchema } of routes.toSorted(
      (a, b) => (a.method === 'DELETE') - (b.method === 'DELETE'),
    )) {
      const odd = fc.constantFrom(
        undefined,
        undefined,
        undefined,
        '%00',
        '%ED%A0%80',
        '%',
        'x'.repeat(300),
        '99999999999999999999',
      );
      const request = fc.tuple(odd, fc.nat(5), query, bodySchema ? nearly(bodySchema) : oddValue);
      for (const [step, at, pairs, body] of fc.sample(request, { seed: 7, numRuns: bodySchema ? 12 : 3 })) {
        let index = 0;
        const target = `${path.replace(/:(\w+)/g, (_, name) => (index++ === at && step) || (real[name] ?? '1'))}?${new URLSearchParams(pairs)}`;
        const { status } = await broker.send(method, target, method === 'GET' ? undefined : JSON.stringify(body));
        if (status >= 500) failures.push([method, target, body]);
      }
    }
    expect(failures).toEqual([]);
  });

  test.each([
    [
      'POST',
      '/environments',
      '{"name": ',
      400,
      'The request body is not valid JSON: it ends too early, at line 1, column 10.',
    ],
    ['POST', '/environments', { name: 7 }, 400, 'name must be of type string.'],
    ['POST', '/environments', { name: 'x'.repeat(256) }, 400, 'name is longer than the limit of 255 characters.'],
    [
      'PUT',
      pactPath('web', '1', 'orders'),
      { name: 'a package' },
      400,
      'The request body is not a pact: it has neither "interactions" nor "messages".',
    ],
    [
      'GET',
      '/matrix?q[][pacticipant]=orders&limit=none',
      undefined,
      400,
      'limit must be a whole number from 1 to 1000000000.',
    ],
    ['GET', '/matrix?q[][version]=1', undefined, 400, 'q[][pacticipant] is missing.'],
    ['GET', '/can-i-deploy?pacticipant=orders', undefined, 400, 'version is missing.'],
    ['GET', '/pacticipants/order', undefined, 404, 'There is no pacticipant named "order". Did you mean "orders"?'],
    ['GET', '/pacticipants/orders/latest-version/prod', undefined, 404, 'orders has no version tagged prod.'],
    ['POST', '/matrix', {}, 405, '/matrix does not take POST. It takes GET.'],
  ])('%s %s names the cause', async (method, target, json, status, error) => {
    const broker = await testBroker(engine);
    await given(broker).version('orders', '1');
    expect(await broker.send(method, target, json)).toMatchObject({ status, body: { error } });
  });
});
