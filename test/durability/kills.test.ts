import { setTimeout } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { createDatabase, engines } from '../support/broker.js';
import { contractOf, interaction, pactOf, pactPath, versionPath } from '../support/given.js';
import { scriptedServer } from '../support/scripted-server.js';
import { drained, webhookOf } from '../webhooks/receiver.js';
import { replicaOn } from './replica.js';

const KILLS = 20;
const WRITERS = 6;
const providers = ['billing', 'orders', 'stock'];

/** One request that writes to many tables: a version, its branch and its tag, three pacts and their events. */
const publication = (version) => ({
  pacticipantName: 'web',
  pacticipantVersionNumber: version,
  branch: 'main',
  tags: ['built'],
  contracts: providers.map((provider) => contractOf('web', provider, pactOf('web', provider, [interaction(version)]))),
});

/** Publishes from several writers, and kills the broker a little after its `replies`th answer. */
async function publishUntilKilled(broker, replies, outcomes) {
  let answered = 0;
  async function write() {
    for (;;) {
      const version = `v${outcomes.size}`;
      outcomes.set(version, 'unanswered');
      const reply = await broker.send('POST', '/contracts/publish', publication(version)).catch(() => undefined);
      if (reply === undefined) return;
      expect(reply).toMatchObject({ status: 200 });
      outcomes.set(version, 'acknowledged');
      if (++answered === replies) void setTimeout(replies % 7).then(broker.kill);
    }
  }
  await Promise.all(Array.from({ length: WRITERS }, write));
  expect(await broker.exited).toEqual([null, 'SIGKILL']);
}

async function partsOf(broker, version) {
  const { _embedded } = await broker.get(versionPath('web', version));
  const pacts = await Promise.all(providers.map((provider) => broker.get(pactPath('web', version, provider))));
  return [
    ...[..._embedded.branchVersions, ..._embedded.tags].map(({ name }) => name),
    ...pacts.map(({ interactions }) => interactions[0].description),
  ];
}

test.each(engines)(
  'killed twenty times while publishing to %s, the broker has each write that it acknowledged, and no half of another',
  async (engine) => {
    const receiver = await scriptedServer({ text: 'ok' });
    const database = await createDatabase(engine);
    onTestFinished(database.remove);
    let broker = await replicaOn(database.url);
    const request = { body: '${pactbroker.consumerVersionNumber} ${pactbroker.providerName}' };
    await broker.call('POST', '/webhooks', webhookOf(receiver.url, ['contract_published'], { request }));

    const outcomes = new Map();
    for (let kill = 0; kill < KILLS; kill++) {
      await publishUntilKilled(broker, 1 + ((kill * 7) % 11), outcomes);
      broker = await replicaOn(database.url);
    }

    const stored = (await broker.get('/pacticipants/web/versions?size=10000'))._embedded.versions.map(
      ({ number }) => number,
    );
    const acknowledged = [...outcomes.keys()].filter((version) => outcomes.get(version) === 'acknowledged');
    expect(acknowledged.length).toBeGreaterThan(KILLS);
    expect(acknowledged.filter((version) => !stored.includes(version))).toEqual([]);
    for (const version of stored)
      expect(await partsOf(broker, version)).toEqual(['main', 'built', version, version, version]);
    expect(await broker.get('/metrics')).toMatchObject({
      pactPublications: { count: stored.length * providers.length },
      pactVersions: { count: stored.length * providers.length },
      tags: { count: stored.length },
    });
    for (const head of ['branches/main/latest-version', 'latest-version/built'])
      expect((await broker.get(`/pacticipants/web/${head}`)).number).toBe(stored[0]);

    await drained(broker);
    const byId = new Map(receiver.requests.map(({ headers, body }) => [headers['webhook-id'], body]));
    expect([...byId.values()].sort()).toEqual(
      stored.flatMap((version) => providers.map((name) => `${version} ${name}`)).sort(),
    );
  },
  300_000,
);
