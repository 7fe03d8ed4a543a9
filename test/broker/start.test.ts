import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, onTestFinished, test } from 'vitest';
import { settingsFromEnvironment } from '../../broker/settings/from-environment.js';
import { clientOf, createDatabase, engines, testBroker } from '../support/broker.js';
import { startBroker } from '../../broker/start.js';
import { troth } from '../support/commands.js';
import { folderWith } from '../support/folders.js';
import { given } from '../support/given.js';
import { freePort } from '../../bench/ports.js';

describe.each(engines)('starting on %s', (engine) => {
  test('several brokers may start on one empty database at once, and share what is stored', async () => {
    const database = await createDatabase(engine);
    const brokers = [];
    onTestFinished(() => Promise.all(brokers.map((broker) => broker.close())).then(database.remove));
    const start = async () =>
      brokers.push(await startBroker({ port: 0, logLevel: 'error', databaseUrl: database.url }));
    // Two connections to SQLite in one thread could only wait for each other, so the rivals are processes.
    const taken = await testBroker();
    const rivals = [1, 2, 3].map(() =>
      troth(['serve', '--port', new URL(taken.url).port, '--database-url', database.url]),
    );
    for (const { stderr } of await Promise.all(rivals))
      expect(stderr).toMatch(
        /^Port \d+ is in use on 127\.0\.0\.1\. Stop what is listening there, or choose another with --port\.\n$/,
      );

    await start();
    await start();
    await given(clientOf(brokers[0].url)).version('web', '1');
    expect((await clientOf(brokers[1].url).get('/pacticipants/web/latest-version')).number).toBe('1');
  });
});

test('a database that cannot be opened gets a short message, without its password', async () => {
  const folder = folderWith({
    'notes.txt': 'not a database, but long enough to be taken for the header of one'.repeat(3),
  });
  const port = await freePort();
  const messages = {
    [`sqlite:${join(folder, 'missing', 'troth.sqlite')}`]: /directory does not exist\. Check that its folder exists/,
    [`sqlite:${join(folder, 'notes.txt')}`]: /File is not a database/,
    [`postgres://troth:secret@127.0.0.1:${port}/troth`]:
      /^Cannot open the database postgres:\/\/127\.0\.0\.1:\d+\/troth\. Connect ECONNREFUSED .* Check that PostgreSQL is running/,
    'mysql://troth:secret@127.0.0.1/troth': /^"mysql:\/\/127\.0\.0\.1\/troth" is not a database that Troth can use/,
  };
  for (const [databaseUrl, message] of Object.entries(messages))
    await expect(startBroker({ port: 0, databaseUrl })).rejects.toThrow(message);
});

test("a Pact Broker's own database is left as it is", async () => {
  const file = join(folderWith(), 'pact_broker.sqlite');
  const database = new Sqlite(file).exec('create table versions (id integer)');
  onTestFinished(() => database.close());
  await expect(startBroker({ port: 0, databaseUrl: `sqlite:${file}` })).rejects.toThrow(/troth import --from URL/);
  expect(database.prepare('select name from sqlite_schema').all()).toEqual([{ name: 'versions' }]);
});

test("the Pact Broker's variables mean what they mean there, and the rest are named", () => {
  const { settings, warnings } = settingsFromEnvironment({
    PACT_BROKER_PORT: '8080',
    PACT_BROKER_BASE_URL: 'https://a.example.org https://b.example.org',
    PACT_BROKER_DATABASE_HOST: 'db',
    PACT_BROKER_DATABASE_NAME: 'troth',
    PACT_BROKER_DATABASE_USERNAME: 'troth',
    PACT_BROKER_DATABASE_PASSWORD: 'p@ss/word',
    PACT_BROKER_DATABASE_SSLMODE: 'require',
    PACT_BROKER_LOG_LEVEL: 'WARN',
    PACT_BROKER_TOKEN: 'for the commands',
    PACT_BROKER_SHIELDS_IO_BASE_URL: 'https://example.org',
  });
  expect(settings).toMatchObject({
    port: 8080,
    baseUrls: ['https://a.example.org', 'https://b.example.org'],
    databaseUrl: 'postgres://troth:p%40ss%2Fword@db/troth?sslmode=require',
    logLevel: 'warn',
  });
  expect(warnings).toEqual([
    'PACT_BROKER_SHIELDS_IO_BASE_URL is set, but Troth does not support it. It has no effect.',
  ]);
  expect(() => settingsFromEnvironment({ PACT_BROKER_PORT: 'http' })).toThrow(
    'PACT_BROKER_PORT must be a whole number, and is "http".',
  );
});

test('links start with the base URL, or else with the address that a trusted proxy names', async () => {
  const forwarded = {
    'x-forwarded-proto': 'https',
    'x-forwarded-host': 'broker.example.org',
    'x-forwarded-prefix': '/troth',
  };
  const selfOf = async (broker) => (await broker.send('GET', '/', undefined, forwarded)).body._links.self.href;
  const plain = await testBroker();
  expect(await selfOf(plain)).toBe(plain.url);
  expect(await selfOf(await testBroker('sqlite', { trustProxy: true }))).toBe('https://broker.example.org/troth');
  expect(await selfOf(await testBroker('sqlite', { baseUrls: ['https://pacts.example.org/'] }))).toBe(
    'https://pacts.example.org',
  );
});

test('a mistyped option stops the start', async () => {
  await expect(startBroker({ port: 0, basicAuthUser: 'admin' })).rejects.toThrow(
    'The broker has no option "basicAuthUser". Did you mean "basicAuthUsername"?',
  );
});
