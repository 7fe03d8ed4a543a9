import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { shopFile } from '../../examples/shop/files.js';
import { graphqlSchemaOf, openApiOf } from '../../examples/shop/orders/variant.js';
import { testBroker } from '../support/broker.js';
import { folderWith } from '../support/folders.js';
import { asking, pactOf } from '../verifier/provider.js';
import { blocksOf, commandsOf, runExample, shellIn } from './pages.js';

const pact = pactOf([asking('GET /orders/1', { body: { total: 9.5 } })]);
const [released, withoutTotal] = [openApiOf({}), openApiOf({ droppedFromRest: ['total'] })];

async function exitCodesOf(lines, shell) {
  const codes = [];
  for (const line of lines) codes.push((await shell(line)).code);
  return codes;
}

test.each([
  ['keeps', released, [0, 0, 0, 0]],
  ['drops', withoutTotal, [1, 1, 0, 1]],
])('the commands of "Static checks" and "OpenAPI" judge a document that %s a field in use', async (_, next, codes) => {
  const broker = await testBroker();
  const folder = folderWith({ 'released/openapi.yaml': released, 'openapi.yaml': next, 'pacts/web-orders.json': pact });
  const lines = [...commandsOf('docs/static-checks.md'), ...commandsOf('docs/openapi.md')];
  expect(await exitCodesOf(lines, shellIn(folder, { PACT_BROKER_BASE_URL: broker.url }))).toEqual(codes);
});

test('the code example of "Static checks" gives the same answers', async () => {
  const texts = [released, withoutTotal, JSON.stringify(pact), withoutTotal];
  const script = `const [oldText, newText, pactText, specText] = ${JSON.stringify(texts)};
    ${blocksOf('docs/static-checks.md', 'js')[0]}
    console.log(JSON.stringify([breaking, changes.length > 0, compatible, interactions.length]));`;
  expect(await runExample(script)).toEqual({ code: 0, stdout: '[true,true,false,1]\n', stderr: '' });
});

test('the commands of "GraphQL" publish both sides, and the schema may be deployed', async () => {
  const broker = await testBroker();
  const folder = folderWith({ 'schema/orders.graphql': graphqlSchemaOf({}) });
  cpSync(shopFile('web/operations'), join(folder, 'src/queries'), { recursive: true });
  const lines = commandsOf('docs/graphql.md');
  const offline = ['troth diff schema/ schema/', 'troth check src/queries --spec schema/'];
  const shell = shellIn(folder, { PACT_BROKER_BASE_URL: broker.url });

  await shell('troth create-environment --name production');

  expect(await exitCodesOf([...lines, ...offline], shell)).toEqual([0, 0, 0, 0, 0]);
  expect(
    (await broker.get('/matrix?q[][pacticipant]=web&q[][version]=1.4.2&q[][pacticipant]=catalog&q[][version]=3.1.0'))
      .matrix,
  ).toMatchObject([{ evidence: 'spec', verificationResult: { success: true } }]);
});
