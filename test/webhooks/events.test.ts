import { describe, expect, onTestFinished, test } from 'vitest';
import { openDatabase } from '../../broker/db/open.js';
import { enqueue } from '../../broker/webhooks/enqueue.js';
import { eventNames, placeholderNames } from '../../broker/webhooks/model.js';
import { ordersDocument, reading } from '../broker/orders-specs.js';
import { createDatabase, engines } from '../support/broker.js';
import { given, pactPath, versionPath } from '../support/given.js';
import { bodyWith, brokerAndReceiver } from './receiver.js';

const saying = (...names) => ({ request: { body: names.map((name) => `\${pactbroker.${name}}`) } });
const owedEvent = 'contract_requiring_verification_published';

describe.each(engines)('on %s', (engine) => {
  test('every publish is told, and a change of content only when it differs from the previous pact', async () => {
    const { broker, hook, heard } = await brokerAndReceiver(engine);
    await hook(['contract_published', 'contract_content_changed'], saying('eventName'));
    const [published, both] = [[['contract_published']], [['contract_content_changed'], ['contract_published']]];

    for (const [version, options, expected] of [
      ['1', { edition: 'a' }, both],
      ['1', { edition: 'a' }, published],
      ['2', { edition: 'a' }, published],
      ['3', { edition: 'b' }, both],
      ['4', { edition: 'a' }, both],
      ['5', { edition: 'a', tags: ['beta'] }, both],
      ['6', { edition: 'b' }, both],
      ['7', { edition: 'a', tags: ['beta'] }, published],
    ]) {
      await given(broker).pact('web', version, 'orders', options);
      expect([version, await heard()]).toEqual([version, expected]);
    }
    await given(broker).operations('web', '8', 'orders', '{ order { id } }');
    expect(await heard()).toEqual([]);
  });

  test('a pact is sent to each live or main provider version that has no result for it, and again on demand', async () => {
    const { broker, hook, heard } = await brokerAndReceiver(engine);
    await given(broker)
      .pact('web', '1', 'orders')
      .verified('orders', '1', { success: false })
      .deployed('orders', '1', 'test')
      .version('orders', '2')
      .deployed('orders', '2', 'production')
      .released('orders', '2', 'shops')
      .version('orders', '3')
      .version('orders', '4')
      .version('orders', '5', { branch: 'feature' });
    const trigger = (query = '') => broker.call('POST', `/pacts/provider/orders/owed-verifications/trigger${query}`);
    expect(await trigger()).toEqual({
      owed: 2,
      triggered: 0,
      notices: [
        { type: 'warning', text: expect.stringContaining('No webhook covers 2 owed verifications of orders.') },
      ],
    });

    await hook([owedEvent], saying('providerVersionNumber', 'providerVersionDescriptions', 'githubVerificationStatus'));
    const owed = [
      ['2', 'deployed in production, released in shops', 'pending'],
      ['4', 'latest from main branch', 'pending'],
    ];
    await given(broker).pact('web', '2', 'orders');
    expect(await heard()).toEqual(owed);

    expect(await trigger()).toEqual({
      owed: 2,
      triggered: 2,
      notices: [{ type: 'success', text: 'Triggered webhooks for 2 owed verifications of orders.' }],
    });
    expect(await heard()).toEqual(owed);
    await trigger('?providerVersion=4');
    expect(await heard()).toEqual([owed[1]]);

    await given(broker)
      .verified('orders', '2', { of: ['web', '2'] })
      .verified('orders', '4', { of: ['web', '2'] });
    expect(await trigger()).toEqual({
      owed: 0,
      triggered: 0,
      notices: [{ type: 'success', text: 'orders owes no verification.' }],
    });
  });

  test('a result fills every placeholder, and is listed with the result and the pact', async () => {
    const { broker, hook, heard, deliveriesOf } = await brokerAndReceiver(engine);
    await given(broker)
      .pact('web', '7', 'orders', { branch: 'feat/x', tags: ['b', 'a'] })
      .version('orders', '4')
      .tagged('orders', '4', 'stable')
      .deployed('orders', '4', 'production')
      .deployed('web', '7', 'test');
    await broker.call('PUT', '/pacticipants/web/labels/shop', {});
    await broker.call('PUT', '/pacticipants/orders/labels/core', {});
    await hook(['provider_verification_failed'], {
      description: 'status',
      request: { body: bodyWith(...placeholderNames) },
    });
    await given(broker).verified('orders', '4', { of: ['web', '7'], success: false, buildUrl: 'https://ci.test/9' });

    const [told, ...others] = await heard();
    expect([told, ...others]).toEqual([
      {
        eventName: 'provider_verification_failed',
        pactUrl: expect.any(String),
        verificationResultUrl: expect.any(String),
        buildUrl: 'https://ci.test/9',
        consumerName: 'web',
        consumerVersionNumber: '7',
        consumerVersionBranch: 'feat/x',
        consumerVersionTags: 'a, b',
        consumerVersionEnvironments: 'test',
        consumerLabels: 'shop',
        providerName: 'orders',
        providerVersionNumber: '4',
        providerVersionBranch: 'main',
        providerVersionTags: 'stable',
        providerVersionDescriptions: 'latest from main branch, deployed in production',
        providerLabels: 'core',
        currentlyDeployedProviderVersionNumber: '4',
        githubVerificationStatus: 'failure',
        gitlabVerificationStatus: 'failed',
        bitbucketVerificationStatus: 'FAILED',
        azureDevOpsVerificationStatus: 'failed',
        breakingChanges: '',
      },
    ]);
    const [pact, result] = [await broker.get(told.pactUrl), await broker.get(told.verificationResultUrl)];
    expect([pact.consumer.name, result.success]).toEqual(['web', false]);
    for (const resource of [pact, result, await broker.get(pactPath('web', '7', 'orders'))]) {
      expect(await deliveriesOf(resource)).toMatchObject([
        { name: 'status', status: 'success', eventName: 'provider_verification_failed', attemptsMade: 1 },
      ]);
    }
  });

  test('a pass and a failure fire their own events', async () => {
    const { broker, hook, heard } = await brokerAndReceiver(engine);
    const events = ['published', 'succeeded', 'failed'].map((end) => `provider_verification_${end}`);
    await hook(events, saying('providerVersionNumber', 'eventName', 'githubVerificationStatus'));
    await given(broker).pact('web', '1', 'orders').verified('orders', '1').verified('orders', '2', { success: false });

    expect(await heard()).toEqual([
      ['1', 'provider_verification_published', 'success'],
      ['1', 'provider_verification_succeeded', 'success'],
      ['2', 'provider_verification_failed', 'failure'],
      ['2', 'provider_verification_published', 'failure'],
    ]);
  });

  test('a result is told for each consumer version that the verifier was given the pact for', async () => {
    const { broker, hook, heard } = await brokerAndReceiver(engine);
    await hook(['provider_verification_published'], saying('consumerVersionNumber', 'consumerVersionBranch'));
    await given(broker)
      .pact('web', '1', 'orders')
      .pact('web', '2', 'orders')
      .pact('web', '3', 'orders', { branch: 'next' });
    const consumerVersionSelectors = [{ branch: 'main' }, { branch: 'next' }];
    const { _embedded } = await broker.call('POST', '/pacts/provider/orders/for-verification', {
      consumerVersionSelectors,
    });
    const { _links } = await broker.get(_embedded.pacts[0]._links.self.href);
    await broker.call('POST', _links['pb:publish-verification-results'].href, {
      success: true,
      providerApplicationVersion: '1',
    });

    expect(await heard()).toEqual([
      ['2', 'main'],
      ['3', 'next'],
    ]);
  });

  test('with no webhook, an event costs one statement', async () => {
    const database = await createDatabase(engine);
    const { db, activity } = await openDatabase(database.url);
    onTestFinished(() => db.destroy().then(database.remove));
    const news = [1, 2, 3].map((providerId) => ({
      names: eventNames,
      providerId,
      consumerId: 4,
      contractId: 5,
      sharedBy: ['1', '2'],
    }));
    const before = activity.statements;
    await enqueue(db, news, 'http://localhost');
    expect(activity.statements - before).toBe(1);
  });

  test('a webhook covers the pacticipants of its names and labels, unless it is disabled', async () => {
    const { broker, hook, heard } = await brokerAndReceiver(engine);
    await given(broker).version('web', '0').version('app', '0').version('orders', '0').version('stock', '0');
    await broker.call('PUT', '/pacticipants/app/labels/mobile', {});
    await broker.call('PUT', '/pacticipants/stock/labels/depot', {});
    const scopes = {
      consumer: { consumer: { name: 'web' } },
      pair: { consumer: { name: 'app' }, provider: { name: 'orders' } },
      labels: { consumer: { label: 'mobile' }, provider: { label: 'depot' } },
      swapped: { consumer: { label: 'depot' } },
      off: { enabled: false },
    };
    for (const [name, scope] of Object.entries(scopes))
      await hook(['contract_published'], {
        ...scope,
        request: { body: [`${name} \${pactbroker.consumerName} \${pactbroker.providerName}`] },
      });
    await given(broker)
      .pact('web', '1', 'orders')
      .pact('web', '1', 'stock')
      .pact('app', '1', 'orders')
      .pact('app', '1', 'stock');

    expect((await heard()).flat()).toEqual([
      'consumer web orders',
      'consumer web stock',
      'labels app stock',
      'pair app orders',
    ]);
  });

  test('a new spec tells the live consumers that it would break, once for each branch', async () => {
    const { broker, hook, heard } = await brokerAndReceiver(engine);
    const schema = (fields) => `type Query { order: Order } type Order { ${fields} }`;
    await given(broker)
      .spec('orders', '1', schema('id: ID total: Int note: String'))
      .operations('billing', '1', 'orders', 'query Bill { order { total } }')
      .operations('audit', '1', 'orders', 'query Audit { order { total } }')
      .operations('web', '1', 'orders', 'query Show { order { id } }')
      .operations('draft', '1', 'orders', 'query Try { order { total } }')
      .deployed('orders', '1', 'production')
      .deployed('orders', '1', 'test')
      .deployed('billing', '1', 'production')
      .deployed('billing', '1', 'test')
      .deployed('audit', '1', 'test')
      .deployed('web', '1', 'production');
    await hook(
      ['breaking_change_published'],
      saying('consumerName', 'consumerVersionEnvironments', 'providerVersionNumber', 'breakingChanges'),
    );
    await hook(['breaking_change_published'], {
      consumer: { name: 'billing' },
      request: { body: ['only ${pactbroker.consumerName}'] },
    });
    const told = (version) => [
      ['audit', 'test', version, expect.stringMatching(/^Order\.total: .*removed$/)],
      ['billing', 'production, test', version, expect.stringMatching(/^Order\.total: .*removed$/)],
      ['only billing'],
    ];

    await given(broker).spec('orders', '2', schema('id: ID total: Int'));
    expect(await heard()).toEqual([]);
    await given(broker).spec('orders', '3', schema('id: ID'), { branch: 'slim' });
    expect(await heard()).toEqual(told('3'));
    await given(broker).spec('orders', '4', schema('id: ID'), { branch: 'slim' });
    expect(await heard()).toEqual([]);
    await given(broker).spec('orders', '5', schema('id: ID'));
    expect(await heard()).toEqual(told('5'));
  });

  test('a new OpenAPI document tells only the consumers that read what it removes', async () => {
    const { broker, hook, heard } = await brokerAndReceiver(engine);
    await given(broker)
      .spec('orders', '1', ordersDocument(['id', 'total']))
      .pact('billing', '1', 'orders', reading('total'))
      .pact('web', '1', 'orders', reading('id'))
      .deployed('orders', '1', 'production')
      .deployed('billing', '1', 'production')
      .deployed('web', '1', 'production');
    await hook(['breaking_change_published'], saying('consumerName', 'breakingChanges'));
    await given(broker).spec('orders', '2', ordersDocument(['id']));

    expect(await heard()).toEqual([['billing', 'GET /orders/{id}: response field "total" was removed']]);
  });

  test('a refused publish tells nobody, and deleting a version takes its deliveries along', async () => {
    const { broker, hook, heard, deliveriesOf } = await brokerAndReceiver(engine);
    const webhook = await hook(['contract_published'], saying('consumerVersionNumber'));
    await given(broker).pact('web', '1', 'orders');
    await expect(given(broker).pact('web', '1', 'orders', { edition: 'other' })).rejects.toThrow('409');
    expect(await heard()).toEqual([['1']]);

    await broker.call('DELETE', versionPath('web', '1'));
    expect(await deliveriesOf(webhook)).toEqual([]);
  });
});

test("a browser's form is sent on to the provider's page", async () => {
  const { broker, hook, heard } = await brokerAndReceiver();
  await given(broker).pact('web', '1', 'order book').version('order book', '1');
  await hook([owedEvent], saying('providerName'));
  const reply = await fetch(`${broker.url}/pacts/provider/order%20book/owed-verifications/trigger`, {
    method: 'POST',
    headers: { accept: 'text/html,*/*', origin: broker.url },
    body: new URLSearchParams(),
    redirect: 'manual',
  });

  expect([reply.status, reply.headers.get('location')]).toEqual([
    303,
    `${broker.url}/pacticipants/order%20book?fired=1`,
  ]);
  expect(await heard()).toEqual([['order book']]);
});
