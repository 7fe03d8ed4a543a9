import { describe, expect, test } from 'vitest';
import { ordersDocument, reading } from '../broker/orders-specs.js';
import { engines, testBroker } from '../support/broker.js';
import { canIDeploy, given } from '../support/given.js';
import { visit } from './visit.js';

const pact = '/pacts/provider/orders/consumer/web';
const check = '/provider-contracts/provider/orders/version/1/consumer/web/version/1/check';
const schema = 'type Query { total: Int }';

const badgeAt = async (broker, path) => (await visit(broker, path)).tags('title')[0].textContent;

/** Each continues a story in which web 1 reads the total of an order. */
const stories = {
  'a passed replay': [true, (story) => story.verified('orders', '1')],
  'a proven spec that fits': [true, (story) => story.spec('orders', '1', ordersDocument(['total']))],
  'no evidence': [null, (story) => story],
  'an unproven spec that fits': [
    null,
    (story) => story.spec('orders', '1', ordersDocument(['total']), { proven: false }),
  ],
  'a spec that does not fit': [false, (story) => story.spec('orders', '1', ordersDocument(['id']))],
  'a pass that a failure replaced': [
    false,
    (story) => story.verified('orders', '1').verified('orders', '1', { success: false }),
  ],
  'a spec that fits and a failed replay': [
    false,
    (story) => story.spec('orders', '1', ordersDocument(['total'])).verified('orders', '1', { success: false }),
  ],
  'a passed pact and operations that do not fit': [
    false,
    (story) => story.operations('web', '1', 'orders', '{ fax }').spec('orders', '1', schema).verified('orders', '1'),
  ],
};

describe.each(engines)('on %s', (engine) => {
  test.each(Object.entries(stories))('with %s, pages and badges are green only on a yes', async (_, [answer, tell]) => {
    const broker = await testBroker(engine);
    await tell(given(broker).pact('web', '1', 'orders', { ...reading('total'), tags: ['rc'] }))
      .version('orders', '1')
      .tagged('orders', '1', 'rc')
      .deployed('web', '1', 'production')
      .deployed('orders', '1', 'production');
    expect((await canIDeploy(broker, 'web', '1', 'production')).summary.deployable).toBe(answer);

    const summaries = {
      '/': 'passed',
      '/pacticipants/web': 'passed',
      '/environments': 'passed',
      [(await visit(broker, '/environments')).link('production')]: 'passed',
      '/can-i-deploy?pacticipant=web&version=1&environment=production': 'banner passed',
      '/deployment-plan?environment=production&q[][pacticipant]=web&q[][version]=1': 'passed',
      '/network?environment=production': 'node passed',
    };
    for (const [path, green] of Object.entries(summaries))
      expect((await visit(broker, path)).withClass(green).length > 0, path).toBe(answer === true);
    const [cell] = (await visit(broker, '/matrix/provider/orders/consumer/web')).tags('td');
    expect(cell.firstChild.getAttribute('class')).toBe({ true: 'passed', false: 'failed', null: 'unknown' }[answer]);

    for (const path of [
      '/pacticipants/web/branches/main/latest-version/can-i-deploy/to-environment/production/badge',
      '/pacticipants/web/latest-version/rc/can-i-deploy/to/rc/badge',
      '/pacticipants/web/main-branch/can-i-merge/badge',
      '/matrix/provider/orders/latest/rc/consumer/web/latest/rc/badge.svg',
    ]) {
      const word = { true: /: (yes|verified)$/, false: /: (no|failed)$/, null: /: unknown$/ }[answer];
      expect(await badgeAt(broker, path)).toMatch(word);
    }
    if (!answer) expect(await badgeAt(broker, `${pact}/latest/badge.svg`)).toMatch(/: (failed|unknown)$/);
  });
});

test('evidence that does not count is not green', async () => {
  const broker = await testBroker();
  await given(broker).pact('web', '1', 'orders', reading('total'));
  await given(broker).spec('orders', '1', ordersDocument(['total']), { proven: false });
  expect((await visit(broker, check)).textsOf('passed')).toEqual([]);

  const replay = (success) => ({ of: ['web', '1'], success, testResults: [{ description: 'first', success: true }] });
  await given(broker)
    .spec('orders', '1', ordersDocument(['total']))
    .verified('orders', '1', replay(true));
  const result = (await broker.get(`${pact}/version/1/verification-results/latest`))._links.self.href;
  expect((await visit(broker, result)).withClass('passed')).toHaveLength(2);

  await given(broker).verified('orders', '1', replay(false));
  for (const path of [check, result, '/matrix?q[][pacticipant]=orders'])
    expect((await visit(broker, path)).textsOf('passed'), path).toEqual([]);
  expect((await visit(broker, result)).text).toContain('This result no longer counts.');
});

test('an environment is not green while the gate would refuse one of its live versions', async () => {
  const broker = await testBroker();
  await given(broker)
    .pact('web', '1', 'orders', reading('total'))
    .spec('orders', '1', ordersDocument(['id', 'total']))
    .spec('orders', '2', ordersDocument(['id']))
    .verified('orders', '2')
    .deployed('web', '1', 'production')
    .deployed('orders', '1', 'production', { instance: 'blue' })
    .deployed('orders', '2', 'production', { instance: 'green' });
  expect((await canIDeploy(broker, 'orders', '2', 'production')).summary.deployable).toBe(false);

  const list = await visit(broker, '/environments');
  const page = await visit(broker, list.link('production'));
  expect([...list.textsOf('passed'), ...page.textsOf('passed')]).toEqual([]);
  expect(page.text).toContain('response field "total" was removed');
});

test("badges are at the Pact Broker's addresses, and take its options", async () => {
  const broker = await testBroker();
  await given(broker)
    .pact('web', '1', 'orders')
    .verified('orders', '1')
    .pact('web', '2', 'orders', { edition: 'new', tags: ['rc'] })
    .pact('Shop Front', '1', 'orders')
    .verified('orders', '1', { success: false });
  const expected = {
    [`${pact}/latest/badge`]: 'web/orders pact: unknown',
    [`${pact}/latest/rc/badge.svg?label=provider`]: 'orders pact: unknown',
    [`${pact}/latest-untagged/badge.svg`]: 'web/orders pact: verified',
    [`${pact}/latest/other/badge.svg`]: 'web/orders pact: not found',
    '/pacts/provider/orders/consumer/Shop%20Front/latest/badge.svg?initials=true': 'sf/orders pact: failed',
    '/pacticipants/web/main-branch/can-i-merge/badge?label=merge': 'merge: unknown',
    '/pacticipants/web/branches/main/latest-version/can-i-deploy/to-environment/moon/badge':
      'can-i-deploy main to moon: not found',
  };
  for (const [path, words] of Object.entries(expected)) {
    const { status, headers, text } = await broker.send('GET', path, undefined, { accept: 'image/*' });
    expect([status, headers.get('content-type')]).toEqual([200, 'image/svg+xml;charset=utf-8']);
    expect(text).toContain(`<title>${words}</title>`);
    expect(text.includes('#1a7f45'), path).toBe(words.endsWith('verified'));
  }
});
