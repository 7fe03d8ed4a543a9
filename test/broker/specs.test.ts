import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { engines, testBroker } from '../support/broker.js';
import { hasRubyClient, rubyBrokerCommand, rubyPactflowCommand, run } from '../support/commands.js';
import { folderWith } from '../support/folders.js';
import { canIDeploy, given, interaction } from '../support/given.js';
import { factsOf, remarksOf, yes } from './answers.js';
import { ordersDocument, reading } from './orders-specs.js';

const whole = ordersDocument(['id', 'total', 'note']);

const estate = (broker) =>
  given(broker)
    .spec('orders', '1.0.0', whole)
    .deployed('orders', '1.0.0', 'production')
    .pact('billing', '1.4.2', 'orders', reading('total'))
    .deployed('billing', '1.4.2', 'production');

const release = (broker, version) => canIDeploy(broker, 'orders', version, 'production');

describe.each(engines)('specs in the gate on %s', (engine) => {
  test('lets a field go that nobody reads, and stops one that a live consumer reads', async () => {
    const broker = await testBroker(engine);
    await estate(broker)
      .spec('orders', '1.1.0', ordersDocument(['id', 'total']))
      .spec('orders', '2.0.0', ordersDocument(['id', 'note']));

    const unused = await release(broker, '1.1.0');
    expect([factsOf(unused), unused.matrix[0].evidence, remarksOf(unused)]).toEqual([
      yes,
      'spec',
      [
        'Breaking, and let through: GET /orders/{id}: response field "note" was removed (no consumer there uses it).',
        'orders 1.1.0 has a breaking change, but is not a new major version after 1.0.0 (semantic versioning).',
      ],
    ]);
    expect(await release(broker, '2.0.0')).toMatchObject({
      summary: { deployable: false, failed: 1 },
      headline: 'No: orders 2.0.0 cannot go to production.',
      breakingChanges: [
        { blocking: true, usedBy: [{ consumer: 'billing', version: '1.4.2', interactions: ['read the total'] }] },
      ],
      reasons: [
        {
          kind: 'breaking-change-in-use',
          message:
            'GET /orders/{id}: response field "total" was removed\n' +
            '  billing 1.4.2 (live in production) uses it in "read the total"\n' +
            'Waiting will not help. Undo the change, or first release a billing that does not use it.',
          waitingHelps: false,
          next: null,
        },
      ],
    });
  });

  test('stops a change to a webhook, since no contract shows that nobody receives it', async () => {
    const broker = await testBroker(engine);
    await estate(broker)
      .spec('orders', '1.1.0', { ...whole, openapi: '3.1.0', webhooks: { paid: { post: {} } } })
      .deployed('orders', '1.1.0', 'production')
      .spec('orders', '2.0.0', whole);

    expect(await release(broker, '2.0.0')).toMatchObject({
      summary: { deployable: false },
      breakingChanges: [{ rule: 'webhook-removed', blocking: true, usedBy: [] }],
      reasons: [
        { kind: 'breaking-change', message: expect.stringContaining('no contract shows who receives a webhook') },
      ],
    });
  });

  test('blocks a change in use though the replay passed, until it is approved; but no approval lifts a failed pair', async () => {
    const broker = await testBroker(engine);
    await estate(broker)
      .spec('orders', '2.0.0', ordersDocument(['id', 'total', 'note'], { total: { nullable: true } }))
      .verified('orders', '2.0.0');
    const {
      summary,
      breakingChanges: [{ id }],
      reasons,
    } = await release(broker, '2.0.0');
    expect([summary.deployable, reasons[0].next]).toEqual([
      false,
      `troth approve --provider orders --change ${id} --reason "$REASON"`,
    ]);

    await broker.call('POST', '/pacticipants/billing/approvals', { changeIds: [id], reason: 'For another provider' });
    expect((await release(broker, '2.0.0')).summary.deployable).toBe(false);
    await broker.call('POST', '/pacticipants/orders/approvals', {
      changeIds: [id],
      reason: 'Only for drafts',
      approvedBy: 'the billing team',
    });
    expect(await release(broker, '2.0.0')).toMatchObject({
      summary: { deployable: true },
      breakingChanges: [{ blocking: false, approval: { reason: 'Only for drafts', approvedBy: 'the billing team' } }],
    });

    await given(broker).verified('orders', '2.0.0', { of: ['billing', '1.4.2'], success: false });
    expect((await release(broker, '2.0.0')).reasons.map(({ kind }) => kind)).toEqual(['verification-failed']);
    await given(broker).verified('orders', '2.0.0', { of: ['billing', '1.4.2'] });
    await broker.call('DELETE', `/pacticipants/orders/approvals/${id}`);
    expect((await release(broker, '2.0.0')).summary.deployable).toBe(false);
  });

  test('follows the policy, and judges pairs under each', async () => {
    const broker = await testBroker(engine);
    await estate(broker)
      .spec('orders', 'unused', ordersDocument(['id', 'total']))
      .spec('orders', 'used', ordersDocument(['id', 'total', 'note'], { total: { nullable: true } }))
      .spec('orders', 'failing', ordersDocument(['id', 'note']))
      .deployed('orders', '1.0.0', 'empty');
    const verdicts = {};
    for (const policy of ['used', 'all', 'report']) {
      await given(broker).policy('orders', policy);
      const answers = [
        ...['unused', 'used', 'failing'].map((version) => release(broker, version)),
        canIDeploy(broker, 'orders', 'unused', 'empty'),
      ];
      verdicts[policy] = (await Promise.all(answers)).map(({ summary }) => summary.deployable);
    }
    expect(verdicts).toEqual({
      used: [true, false, false, false],
      all: [false, false, false, false],
      report: [true, true, false, true],
    });
  });

  test('compares with every live version, and does not pass a candidate that has no spec', async () => {
    const broker = await testBroker(engine);
    await estate(broker)
      .spec('orders', '1.1.0', ordersDocument(['id', 'total']))
      .deployed('orders', '1.1.0', 'production', { instance: 'green' })
      .spec('orders', '1.2.0', ordersDocument(['id', 'total']))
      .verified('orders', 'bare');
    expect((await release(broker, '1.2.0')).breakingChanges.map(({ message }) => message)).toEqual([
      'response field "note" was removed',
    ]);

    const bare = await release(broker, 'bare');
    expect([bare.summary.deployable, bare.reasons.map(({ kind }) => kind)]).toEqual([
      null,
      ['spec-missing', 'spec-missing'],
    ]);
    const changeIds = bare.reasons.map(({ message }) => /--change (\S+)/.exec(message)[1]);
    await broker.call('POST', '/pacticipants/orders/approvals', { changeIds, reason: 'Pacts alone from here on' });
    expect(factsOf(await release(broker, 'bare'))).toEqual(yes);
  });

  test('lets an unproven document say no, but never yes', async () => {
    const broker = await testBroker(engine);
    await given(broker)
      .spec('orders', '1', whole, { proven: false })
      .deployed('orders', '1', 'production')
      .pact('web', 'fits', 'orders', reading('total'))
      .pact('web', 'fails', 'orders', reading('price'));
    const ask = async (version) =>
      (({ summary, reasons }) => [summary.deployable, reasons[0]?.kind])(
        await canIDeploy(broker, 'web', version, 'production'),
      );
    expect([await ask('fits'), await ask('fails')]).toEqual([
      [null, 'spec-unproven'],
      [false, 'spec-incompatible'],
    ]);

    await given(broker).spec('orders', '1', whole).spec('orders', '1', whole, { proven: false });
    expect(await ask('fits')).toEqual([true, undefined]);
  });

  test('lets a replay overrule the document, and says that they disagree or that something is deprecated', async () => {
    const broker = await testBroker(engine);
    await given(broker)
      .spec('orders', '1', ordersDocument(['total'], { total: { deprecated: true } }))
      .deployed('orders', '1', 'production')
      .pact('web', '1', 'orders', reading('total'))
      .pact('web', '2', 'orders', reading('price'))
      .verified('orders', '1');
    expect(remarksOf(await canIDeploy(broker, 'web', '1', 'production'))).toEqual([
      expect.stringMatching(/^web 1 uses what orders 1 .* has deprecated: .*total/),
    ]);
    const drifted = await canIDeploy(broker, 'web', '2', 'production');
    expect([factsOf(drifted), remarksOf(drifted)]).toEqual([
      yes,
      [expect.stringMatching(/has drifted from its code[^]*price/)],
    ]);
  });

  test('judges a pact and operations of one version each by its own spec, and passes nothing that no spec covers', async () => {
    const broker = await testBroker(engine);
    await given(broker)
      .spec('orders', '1', whole)
      .deployed('orders', '1', 'production')
      .pact('web', '1', 'orders', reading('total'))
      .operations('web', '1', 'orders', 'query Total { total }')
      .pact('web', '2', 'orders', {
        interactions: [...reading('total').interactions, { description: 'an event', contents: { id: 1 } }],
      });
    expect((await canIDeploy(broker, 'web', '1', 'production')).summary).toMatchObject({
      deployable: null,
      success: 1,
      unknown: 1,
    });

    await given(broker).spec('orders', '1', 'type Query { total: Int }');
    const { summary, matrix } = await canIDeploy(broker, 'web', '1', 'production');
    expect(summary).toMatchObject({ deployable: true, success: 2 });
    const { contracts } = await broker.get(matrix[0].verificationResult._links.self.href);
    expect(contracts.map(({ outcome }) => outcome)).toEqual(['passed', 'passed']);
    expect((await canIDeploy(broker, 'web', '2', 'production')).summary.deployable).toBe(null);
  });

  test('serves the schema that is live, as SDL and as introspection', async () => {
    const broker = await testBroker(engine);
    await given(broker)
      .spec('orders', '1', 'type Query { old: Int }')
      .deployed('orders', '1', 'production')
      .spec('orders', '2', 'type Query { fresh: Int }');
    const root = '/provider-contracts/provider/orders';
    expect(await broker.get(`${root}/environment/production/latest/schema.graphql`)).toContain('old: Int');
    expect(await broker.get(`${root}/branch/main/latest/schema.graphql`)).toContain('fresh: Int');
    expect(
      JSON.stringify(
        await broker.call('POST', `${root}/latest/introspection.json`, { query: '{ __schema { types { name } } }' }),
      ),
    ).toContain('"name":"fresh"');
    expect((await broker.send('GET', `${root}/version/1/openapi`)).status).toBe(404);
  });

  test('refuses a spec or operations that cannot be read, with the place, and other content for a version', async () => {
    const broker = await testBroker(engine);
    const dangling = ordersDocument(['id'], { id: { $ref: '#/components/schemas/Gone' } });
    await expect(given(broker).spec('orders', '1', dangling)).rejects.toThrow(/gave 400.*Gone/);
    await expect(given(broker).operations('web', '1', 'orders', 'query {\n  total')).rejects.toThrow(
      /gave 400.*line 2/,
    );
    expect((await broker.get('/pacticipants')).pacticipants).toEqual([]);
    await expect(
      given(broker)
        .spec('orders', '1', whole)
        .spec('orders', '1', ordersDocument(['id'])),
    ).rejects.toThrow(/gave 409/);
  });
});

test('work that hits a limit gives unknown with the reason, and other requests are answered meanwhile', async () => {
  const roomy = await testBroker();
  await estate(roomy)
    .spec('orders', '2', ordersDocument(['id', 'total']))
    .verified('orders', '2');
  const hurried = await testBroker('sqlite', { databaseUrl: roomy.databaseUrl, analysisSeconds: 0.001 });
  const [{ summary, reasons }, health] = await Promise.all([release(hurried, '2'), hurried.get('/health')]);
  expect([summary.deployable, health.ok, reasons]).toEqual([
    null,
    true,
    [
      expect.objectContaining({
        kind: 'analysis-failed',
        message: expect.stringContaining('longer than the limit of 0.001 seconds'),
      }),
    ],
  ]);

  await release(roomy, '2');
  expect(factsOf(await release(hurried, '2'))).toEqual(yes);
});

test('a pact that cannot be read passes no static check', async () => {
  const broker = await testBroker();
  await estate(broker).pact('web', '1', 'orders', {
    interactions: [{ ...interaction('odd'), request: 'not a request' }],
  });
  expect((await canIDeploy(broker, 'web', '1', 'production')).summary.deployable).toBe(null);
});

test.skipIf(!hasRubyClient)(
  "the Ruby clients publish a spec, and print Troth's reason with the consumer that it breaks",
  async () => {
    const broker = await testBroker();
    await estate(broker);
    const file = join(folderWith({ 'orders.json': ordersDocument(['id']) }), 'orders.json');
    const env = { PACT_BROKER_BASE_URL: broker.url };
    const publishing = `publish-provider-contract ${file} --provider orders --provider-app-version 2.0.0 --content-type application/json --verification-success`;
    expect(await run([...rubyPactflowCommand, ...publishing.split(' ')], { env })).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('Published the OpenAPI document of orders 2.0.0'),
    });

    const asking = 'can-i-deploy --pacticipant orders --version 2.0.0 --to-environment production';
    expect(await run([...rubyBrokerCommand, ...asking.split(' ')], { env })).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(
        /response field "total" was removed\s+billing 1\.4\.2 \(live in production\) uses it in "read the total"/,
      ),
    });
  },
);

test.each([
  [['accounts'], 'an accounts that does'],
  [['users'], 'a users that does'],
  [['accounts', 'users'], 'versions of these consumers that do'],
])('the advice for a change that breaks %j reads as a sentence', async (consumers, words) => {
  const broker = await testBroker();
  await given(broker)
    .spec('orders', '1.0.0', whole)
    .deployed('orders', '1.0.0', 'production')
    .spec('orders', '2.0.0', ordersDocument(['id']));
  for (const name of consumers)
    await given(broker).pact(name, '1', 'orders', reading('total')).deployed(name, '1', 'production');
  expect((await release(broker, '2.0.0')).reasons[0].message).toContain(`first release ${words} not use it.`);
});
