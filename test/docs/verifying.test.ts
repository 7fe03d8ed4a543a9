import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startOrders } from '../../examples/shop/orders/start.js';
import { writeWebPact } from '../../examples/shop/web/write-pact.js';
import { testBroker } from '../support/broker.js';
import { root } from '../support/commands.js';
import { folderWith } from '../support/folders.js';
import { asking, pactOf, startProvider } from '../verifier/provider.js';
import { blocksOf, commandsOf, runExample, shellIn } from './pages.js';

async function runningOrders() {
  const orders = await startOrders();
  onTestFinished(orders.close);
  return (line) => line.replace(/http:\/\/(localhost|127\.0\.0\.1):8080/g, orders.url);
}

test('the commands of "Verifying pacts" pass, and the second publishes its result', async () => {
  const [broker, local] = [await testBroker(), await runningOrders()];
  const folder = folderWith();
  await writeWebPact(join(folder, 'pacts'));
  const shell = shellIn(folder, { PACT_BROKER_BASE_URL: broker.url, GIT_SHA: 'c0ffee' });
  await shell('troth publish pacts --consumer-app-version 1 --branch main');

  for (const line of [...commandsOf('docs/verifying.md'), 'troth verify --help']) {
    expect(await shell(local(line)), line).toMatchObject({ code: 0, stderr: '' });
  }
  expect((await broker.get('/matrix?q[][pacticipant]=web')).matrix).toMatchObject([
    { provider: { version: { number: 'c0ffee', branch: 'main' } }, verificationResult: { success: true } },
  ]);
});

test('the failure that it shows is what its rerun command prints', async () => {
  const [shown] = blocksOf('docs/verifying.md', '').filter((block) => block.includes('Rerun: '));
  const { url } = await startProvider(() => ({ body: { total: '9.5' } }));
  const pact = pactOf([asking('GET /orders/7', { body: { total: 9.5 } }, { description: 'show an order' })]);
  const shell = shellIn(folderWith({ 'pacts/web-orders.json': pact }), { AUTHORIZATION: 'Bearer 123456' });
  const local = shown.replaceAll('http://localhost:8080', url);

  const { code, stdout } = await shell(/Rerun: (.*)/.exec(local)[1]);
  const steady = (text) =>
    text.replace(/[\da-f]{16,}/g, 'ID').replace(/ {2}< (date|connection|keep-alive|transfer-encoding): .*\n/g, '');
  expect(code).toBe(1);
  expect(steady(stdout)).toContain(steady(local));
});

test('its code example sets up a state, signs a request and produces a message', async () => {
  const { url, requests } = await startProvider();
  const message = { description: 'an order was shipped', contents: { id: 7 }, metadata: { topic: 'orders' } };
  const generators = { path: { type: 'ProviderState', expression: '/orders/${id}' } };
  const pact = pactOf([asking('GET /orders/1', {}, { given: ['an order exists'], request: { generators } }), message]);
  const own = `import assert from 'node:assert';
    const orders = { insert: () => 7, clear: () => console.log('cleared') };
    const [shippedEvent, newToken] = [(id) => ({ id }), () => 'fresh'];\n`;
  const [example] = blocksOf('docs/verifying.md', 'js');

  expect(await runExample(own + example.replace('http://localhost:8080', url), { 'pacts/a.json': pact })).toEqual({
    code: 0,
    stdout: 'cleared\n',
    stderr: '',
  });
  expect(requests).toMatchObject([{ url: '/orders/7', headers: { authorization: 'Bearer fresh' } }]);
});

test('the commands of "Verifying a spec" prove both specs of the example provider', async () => {
  const page = 'docs/verifying-a-spec.md';
  const local = await runningOrders();
  const [openApi, graphQl, ...others] = commandsOf(page).map(local);
  const shell = shellIn(root, {});
  const [shown] = blocksOf(page, '');

  const { code, stdout } = await shell(openApi);
  expect([code, others]).toEqual([0, []]);
  expect(stdout.split('\n')).toEqual(expect.arrayContaining(shown.split('\n').filter((line) => !line.includes('…'))));
  expect(await shell(graphQl)).toMatchObject({ code: 0, stdout: expect.stringContaining('The spec is proven.') });
});
