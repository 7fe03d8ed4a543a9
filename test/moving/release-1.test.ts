import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sql } from 'kysely';
import pg from 'pg';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openDatabase } from '../../broker/db/open.js';
import { createDatabase, engines, testBroker } from '../support/broker.js';
import { folderWith } from '../support/folders.js';
import { canIDeploy, given } from '../support/given.js';
import { exportOf, recordsIn, verdictOf } from './answers.js';

const fixture = (name) => readFileSync(join(import.meta.dirname, '../fixtures/release-1', name));
const exported = fixture('export.jsonl').toString();

async function emptyDatabase(engine) {
  const database = await createDatabase(engine);
  onTestFinished(database.remove);
  return database.url;
}

const databases = {
  sqlite: async () => `sqlite:${join(folderWith({ 'troth.sqlite': fixture('troth.sqlite') }), 'troth.sqlite')}`,
  async postgres() {
    const url = await emptyDatabase('postgres');
    const client = new pg.Client(url);
    await client.connect();
    const [{ schema }] = (await client.query('select current_schema() as schema')).rows;
    const dump = fixture('postgres.sql').toString().replace('CREATE SCHEMA troth_fixture;', '');
    await client.query(dump.replaceAll('troth_fixture', schema)).finally(() => client.end());
    return url;
  },
};

const opened = async (engine) => testBroker('sqlite', { databaseUrl: await databases[engine]() });

async function imported(engine) {
  const broker = await testBroker(engine);
  await broker.call('POST', '/import', exported);
  return broker;
}

const verdicts = {
  'web 9': [true],
  'web 10+ä/b': [false, 'verification-failed'],
  'web 11': [null, 'provider-missing'],
  'orders 1.1.0': [true],
  'orders 2.0.0': [false, 'breaking-change-in-use'],
  'orders 3.0.0': [true],
  'stock 1': [true],
  'stock 2': [false, 'breaking-change-in-use'],
  'Bücher app/iOS 1': [true],
};

test.each(
  engines.flatMap((engine) => [
    [`${engine} database`, () => opened(engine)],
    [`export, in ${engine},`, () => imported(engine)],
  ]),
)("the first release's %s has its whole history and its verdicts, and takes more", async (_, open) => {
  const broker = await open();
  async function verdict(question) {
    const [, name, version] = /(.*) (.*)/.exec(question);
    const { deployable, reasons } = verdictOf(await canIDeploy(broker, name, version, 'production'));
    return [question, [deployable, ...reasons]];
  }

  const history = recordsIn(await exportOf(broker)).filter((line) => !line.includes('"path":"/tokens/'));
  expect(history).toEqual(recordsIn(exported));
  expect(Object.fromEntries(await Promise.all(Object.keys(verdicts).map(verdict)))).toEqual(verdicts);
  const { _embedded } = await broker.call('POST', '/pacts/provider/orders/for-verification', {
    consumerVersionSelectors: [{ deployedOrReleased: true }, { branch: 'feat/ä' }],
    providerVersionBranch: 'main',
  });
  expect(_embedded.pacts.map(({ verificationProperties }) => verificationProperties.pending)).toEqual([false, false]);

  // The same content must have the same identity as it had then, and new rows must come after the old.
  const { interactions } = await broker.get('/pacts/provider/orders/consumer/web/version/9');
  await given(broker).pact('web', '12', 'orders', { interactions });
  expect((await broker.get('/pacticipants/web/latest-version')).number).toBe('12');
  await given(broker).verified('orders', '1.1.0', { of: ['web', '12'], success: false });
  expect(await verdict('web 9')).toEqual(['web 9', [false, 'verification-failed']]);
});

test('the export has a record of every type', () => {
  expect([...new Set(recordsIn(exported).map((line) => JSON.parse(line).type))].join(' ')).toBe(
    'approval contract deletion deployment environment integration label pacticipant publication ref ref-version spec spec-publication verification version',
  );
});

const schemaQueries = {
  sqlite: sql`select sql as line from sqlite_master order by name`,
  postgres: sql`
    select concat_ws(' ', table_name, column_name, data_type, is_nullable, column_default, is_identity) as line
      from information_schema.columns where table_schema = current_schema()
    union all select replace(indexdef, current_schema(), '') from pg_indexes where schemaname = current_schema()
    union all select pg_get_constraintdef(oid) from pg_constraint
      where connamespace = current_schema()::regnamespace and contype <> 'n'
    order by line`,
};

describe.each(engines)("the first release's database on %s", (engine) => {
  test('has its webhook and its token', async () => {
    const broker = await opened(engine);
    expect(await broker.get('/webhooks/6b0c7a52-3f4e-4d1a-9c58-0e2d7f6a1b34')).toMatchObject({
      description: 'Verify new pacts',
      enabled: false,
      provider: { name: 'orders' },
      events: [{ name: 'contract_requiring_verification_published' }],
      request: { method: 'POST', url: 'https://ci.example.org/verify', body: { pact: '${pactbroker.pactUrl}' } },
      publicKey: expect.stringMatching(/^whpk_/),
    });
    expect((await broker.get('/tokens'))._embedded.tokens).toMatchObject([
      { name: 'web-pipeline', role: 'write', pacticipants: ['web'], state: 'revoked', createdBy: 'admin' },
    ]);
  });

  test('has the same tables as a new one, once it is opened', async () => {
    async function schemaOf(url) {
      const { db } = await openDatabase(url);
      return (await schemaQueries[engine].execute(db).finally(() => db.destroy())).rows;
    }
    expect(await schemaOf(await databases[engine]())).toEqual(await schemaOf(await emptyDatabase(engine)));
  });
});
