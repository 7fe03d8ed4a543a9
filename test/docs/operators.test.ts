// Each host that a page names is replaced by a server of the test's own.
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { bearer, guardedBroker, users } from '../access/guarded.js';
import { createDatabase, engines, testBroker } from '../support/broker.js';
import { folderWith } from '../support/folders.js';
import { given, pactPath } from '../support/given.js';
import { brokerAndReceiver } from '../webhooks/receiver.js';
import { blocksOf, commandsOf, shellIn } from './pages.js';

const succeeded = { code: 0, stderr: '' };
const anyId = /[\da-f]{8}-[\da-f-]{27}/;

test('the commands of "Access" create, list and revoke a token', async () => {
  const broker = await guardedBroker();
  const shell = shellIn(folderWith(), {
    PACT_BROKER_BASE_URL: broker.url,
    PACT_BROKER_USERNAME: users.basicAuthUsername,
    PACT_BROKER_PASSWORD: users.basicAuthPassword,
  });
  const [create, list, revoke] = commandsOf('docs/access.md').filter((line) => line.startsWith('troth token'));

  const [token] = /\bey\S+/.exec((await shell(create)).stdout);
  const write = async () => (await broker.send('PUT', '/pacticipants/orders', {}, bearer(token))).status;
  expect(await write()).toBe(201);

  const [id] = anyId.exec((await shell(list)).stdout);
  expect(await shell(revoke.replace(anyId, id))).toMatchObject(succeeded);
  expect(await write()).toBe(401);
});

test('the commands of "Webhooks" create a webhook and send it', async () => {
  const { broker, receiver } = await brokerAndReceiver();
  await given(broker).pact('web', '1', 'orders');
  const shell = shellIn(folderWith(), { PACT_BROKER_BASE_URL: broker.url, CI_TOKEN: 'sesame' });
  const [create, send] = commandsOf('docs/webhooks.md');

  const { stdout } = await shell(create.replace('https://ci.example.org', receiver.url));
  expect(await shell(`UUID=${anyId.exec(stdout)[0]}\n${send}`)).toMatchObject(succeeded);

  expect(receiver.requests).toMatchObject([
    {
      headers: { authorization: 'Bearer sesame' },
      body: expect.stringContaining('/pacts/provider/orders/consumer/web/'),
    },
  ]);
});

test('the commands of "Export and clean-up" move a history to another database', async () => {
  const folder = folderWith();
  const source = await testBroker('sqlite', { databaseUrl: `sqlite:${join(folder, 'troth.sqlite')}` });
  await given(source).pact('web', '1', 'orders');
  const target = await createDatabase(engines.at(-1));
  onTestFinished(target.remove);
  const shell = shellIn(folder, { PACT_BROKER_BASE_URL: source.url, TARGET: target.url });

  for (const line of commandsOf('docs/export-and-clean.md')) {
    expect(await shell(line.replace(/postgres:\S+/, () => '"$TARGET"')), line).toMatchObject({ code: 0 });
  }

  const moved = await testBroker('sqlite', { databaseUrl: target.url });
  expect((await moved.get(pactPath('web', '1', 'orders'))).consumer.name).toBe('web');
});

test('the command of "Moving from the Pact Broker" copies a history as a read-only user', async () => {
  const [filled, target] = [await testBroker(), await testBroker()];
  await given(filled).pact('web', '1', 'orders');
  const source = await guardedBroker('sqlite', { databaseUrl: filled.databaseUrl });
  const [lines] = blocksOf('docs/moving-from-the-pact-broker.md', 'sh');
  const local = lines
    .replace('https://pact-broker.example.org', source.url)
    .replace('https://troth.example.org', target.url);

  expect(await shellIn(folderWith(), { READER_PASSWORD: users.basicAuthReadOnlyPassword })(local)).toMatchObject({
    code: 0,
  });

  expect((await target.get(pactPath('web', '1', 'orders'))).consumer.name).toBe('web');
});
