import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeBillingPact } from '../billing/write-pact.js';
import { shopFile } from '../files.js';
import { startOrders } from '../orders/start.js';
import { graphqlSchemaOf, openApiOf, type Variant } from '../orders/variant.js';
import { writeWebPact } from '../web/write-pact.js';
import type { Pipeline } from './pipeline.js';

const canIDeploy = (name: string, version: string): string =>
  `can-i-deploy --pacticipant ${name} --version ${version} --to-environment production`;
const recordDeployment = (name: string, version: string): string =>
  `record-deployment --pacticipant ${name} --version ${version} --environment production`;
const orders = (version: string): string => `--provider orders --provider-app-version ${version}`;

export async function playStory(troth: Pipeline): Promise<void> {
  troth.chapter('web and billing test themselves with Pact JS, and publish what they need of orders');
  await writeWebPact(join(troth.folder, 'pacts'));
  await writeBillingPact(join(troth.folder, 'pacts'));
  cpSync(shopFile('web/operations'), join(troth.folder, 'operations'), { recursive: true });
  await troth.yes('create-environment --name production --production');
  await troth.yes('publish pacts/web-orders.json --consumer-app-version 1.0.0 --branch main');
  await troth.yes(
    'publish-operations operations --consumer web --provider orders --consumer-app-version 1.0.0 --branch main',
  );
  await troth.yes('publish pacts/billing-orders.json --consumer-app-version 1.4.2 --branch main');

  troth.chapter('Nothing shows yet that orders keeps its side, so the answer is no');
  await troth.no(canIDeploy('billing', '1.4.2'), 'orders');

  troth.chapter('orders publishes its specs and replays the pacts, and all three go live');
  await release(troth, '1.0.0', {});
  for (const [name, version] of [
    ['orders', '1.0.0'],
    ['web', '1.0.0'],
    ['billing', '1.4.2'],
  ] as const) {
    await troth.yes(canIDeploy(name, version));
    await troth.yes(recordDeployment(name, version));
  }

  troth.chapter('A bug loses "total". The specs still promise it, but the replay finds out');
  await publishSpecs(troth, '1.0.1', {});
  await whileRunning({ droppedFromRest: ['total'] }, (flags) =>
    troth.no(`verify ${orders('1.0.1')} ${flags}`, '$.total'),
  );
  await troth.no(canIDeploy('orders', '1.0.1'), 'billing 1.4.2');

  troth.chapter('REST: "faxNumber" is removed. That is a breaking change, but nobody reads it');
  await release(troth, '2.0.0', { droppedFromRest: ['faxNumber'] });
  await troth.yes(canIDeploy('orders', '2.0.0'), 'faxNumber');

  troth.chapter('REST: "total" is removed. The code follows its new document, but billing reads that field');
  const withoutTotal = { droppedFromRest: ['total'] };
  await publishSpecs(troth, '3.0.0', withoutTotal);
  await whileRunning(withoutTotal, (_, url) =>
    troth.yes(
      `verify --spec openapi.yaml --allow-unsafe-methods ${orders('3.0.0')} --publish --provider-base-url ${url}`,
      'is proven',
    ),
  );
  await troth.no(canIDeploy('orders', '3.0.0'), 'total', 'billing 1.4.2', 'read an order to bill');

  troth.chapter('GraphQL: Order.faxNumber is removed, and no operation selects it');
  await release(troth, '4.0.0', { droppedFromGraphql: ['faxNumber'] });
  await troth.yes(canIDeploy('orders', '4.0.0'), 'Order.faxNumber');

  troth.chapter('GraphQL: Order.lines is removed. Every pact still passes, but web selects that field');
  await release(troth, '5.0.0', { droppedFromGraphql: ['lines'] });
  await troth.no(canIDeploy('orders', '5.0.0'), 'Order.lines', 'web 1.0.0', 'TrackOrder');
}

async function release(troth: Pipeline, version: string, variant: Variant): Promise<void> {
  await publishSpecs(troth, version, variant);
  await whileRunning(variant, (flags) => troth.yes(`verify ${orders(version)} ${flags}`));
}

async function publishSpecs(troth: Pipeline, version: string, variant: Variant): Promise<void> {
  const specs = { 'openapi.yaml': openApiOf(variant), 'schema.graphql': graphqlSchemaOf(variant) };
  for (const [file, text] of Object.entries(specs)) {
    writeFileSync(join(troth.folder, file), text);
    await troth.yes(`publish-spec ${file} ${orders(version)} --branch main`);
  }
}

/** Gives the rest of the flags with which to replay pacts against this variant of orders, and its URL. */
async function whileRunning(variant: Variant, verify: (flags: string, url: string) => Promise<void>): Promise<void> {
  const provider = await startOrders(variant);
  const { url, stateChangeUrl, messageUrl } = provider;
  try {
    await verify(
      `--provider-branch main --publish --provider-base-url ${url} --state-change-url ${stateChangeUrl} --message-url ${messageUrl}`,
      url,
    );
  } finally {
    await provider.close();
  }
}
