import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Verifier } from '@pact-foundation/pact';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { writeBillingPact } from '../../examples/shop/billing/write-pact.js';
import { startOrders } from '../../examples/shop/orders/start.js';
import { writeWebPact } from '../../examples/shop/web/write-pact.js';
import { engines, testBroker } from '../support/broker.js';
import { hasRubyClient, rubyBrokerCommand, run, troth, trothCommand } from '../support/commands.js';
import { canIDeploy, given } from '../support/given.js';
import { trothHere } from '../support/in-process.js';

const pacts = mkdtempSync(join(tmpdir(), 'troth-test-'));
const interactionsOf = (consumer) =>
  JSON.parse(readFileSync(join(pacts, `${consumer}-orders.json`), 'utf8')).interactions;
let orders;

beforeAll(async () => {
  await writeWebPact(pacts);
  await writeBillingPact(pacts);
  orders = await startOrders();
});

afterAll(async () => {
  await orders.close();
  rmSync(pacts, { recursive: true });
});

describe.each(engines)('on %s', (engine) => {
  it.skipIf(!hasRubyClient)(
    "takes Pact JS's pacts from the Ruby client, whose can-i-deploy says no before troth verify and yes after",
    async () => {
      const broker = await testBroker(engine);
      await given(broker).version('orders', '1').deployed('orders', '1', 'production');
      const env = { PACT_BROKER_BASE_URL: broker.url };
      const ruby = (line) => run([...rubyBrokerCommand, ...line.split(' ')], { env });
      const mayDeploy = () => ruby('can-i-deploy --pacticipant billing --version 7 --to-environment production');

      expect(await ruby(`publish ${pacts} --consumer-app-version 7 --branch main`)).toMatchObject({ code: 0 });
      expect(await mayDeploy()).toMatchObject({ code: 1, stdout: expect.stringContaining('Computer says no') });
      const provider = `--provider-base-url ${orders.url} --state-change-url ${orders.stateChangeUrl} --message-url ${orders.messageUrl}`;
      expect(
        await troth(`verify --provider orders --provider-app-version 1 --publish ${provider}`.split(' '), { env }),
      ).toMatchObject({
        code: 0,
        stdout: expect.stringContaining('Passed: 2 pacts, 7 interactions passed.'),
      });
      expect(await mayDeploy()).toMatchObject({ code: 0, stdout: expect.stringContaining('Computer says yes') });
    },
  );

  it("serves pacts to Pact JS's own verifier, and takes its result", async () => {
    const broker = await testBroker(engine);
    await given(broker)
      .pact('web', '7', 'orders', { interactions: interactionsOf('web') })
      .deployed('orders', '1', 'production');
    expect((await canIDeploy(broker, 'web', '7', 'production')).summary.deployable).toBeNull();

    const changeState = (state) => async (params) => {
      const body = JSON.stringify({ state, params, action: 'setup' });
      return (
        await fetch(orders.stateChangeUrl, { method: 'POST', headers: { 'Content-Type': 'application/json' }, body })
      ).json();
    };
    await new Verifier({
      provider: 'orders',
      providerBaseUrl: orders.url,
      stateHandlers: Object.fromEntries(
        ['an order exists', 'an order does not exist'].map((state) => [state, changeState(state)]),
      ),
      pactBrokerUrl: broker.url,
      consumerVersionSelectors: [{ mainBranch: true }],
      publishVerificationResult: true,
      providerVersion: '1',
      providerVersionBranch: 'main',
      logLevel: 'error',
    }).verifyProvider();
    expect((await canIDeploy(broker, 'web', '7', 'production')).summary.deployable).toBe(true);
  });

  it('recovers from a lost webhook: blocked, listed as owed, verified, deployable', async () => {
    const broker = await testBroker(engine);
    const interactions = interactionsOf('web');
    await given(broker)
      .pact('web', '1.0.0', 'orders', { interactions: interactions.slice(0, 1) })
      .verified('orders', '1.0.0')
      .deployed('orders', '1.0.0', 'production')
      .deployed('web', '1.0.0', 'production')
      .pact('web', '2.0.0', 'orders', { interactions });
    const owed = async () => (await broker.get('/pacts/provider/orders/owed-verifications')).owed;

    const { summary, reasons } = await canIDeploy(broker, 'web', '2.0.0', 'production');
    expect(summary.deployable).toBeNull();
    expect(await owed()).toEqual([
      {
        providerVersion: '1.0.0',
        environments: ['production'],
        consumer: 'web',
        consumerVersion: '2.0.0',
        pactUrl: expect.stringContaining(broker.url),
      },
    ]);

    const [{ next }] = reasons;
    expect(readFileSync('docs/owed-verifications.md', 'utf8')).toContain(next);
    const env = {
      PACT_BROKER_BASE_URL: broker.url,
      PROVIDER_BASE_URL: orders.url,
      PACT_PROVIDER_STATE_CHANGE_URL: orders.stateChangeUrl,
    };
    expect(await run(['sh', '-c', next.replace('troth', '"$0" "$1"'), ...trothCommand], { env })).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('Passed: 1 pact, 4 interactions passed.'),
    });
    expect(await owed()).toEqual([]);
    expect((await canIDeploy(broker, 'web', '2.0.0', 'production')).summary.deployable).toBe(true);

    const again = (version) => trothHere(`verify --provider orders --provider-app-version ${version} --owed`, env);
    expect(await again('1.0.0')).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('orders 1.0.0 owes no verification.'),
    });
    expect((await again('1.0.O')).code).toBe(2);
  });
});
