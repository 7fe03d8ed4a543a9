import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { postgresFolder, startPostgres } from '../../bench/postgres.js';
import { canIDeploy, given, versionPath } from '../support/given.js';
import { listening } from '../support/scripted-server.js';
import { drained, webhookOf } from '../webhooks/receiver.js';
import { replicaOn } from './replica.js';

const TEAMS = 6;
const until = (condition) => vi.waitUntil(condition, { timeout: 100_000, interval: 10 });

/** Takes the living replicas in turn, and tries again after a lost connection or a 503. Any other failure is the test's. */
function balancerOf(replicas) {
  const failures = { unavailable: 0 };
  let turn = 0;
  async function call(method, target, json = undefined) {
    for (const deadline = Date.now() + 100_000; Date.now() < deadline; await setTimeout(10)) {
      const path = target.replace(/^http:\/\/[^/]+/, '');
      const living = replicas.filter(({ child }) => !child.killed);
      const reply = await living[turn++ % living.length].send(method, path, json).catch(() => undefined);
      if (reply?.status < 300) return reply.body;
      if (reply !== undefined && reply.status !== 503)
        throw new Error(
          `${method} ${path} gave ${reply.status}: ${reply.text}\n${replicas.map((each) => each.output())}`,
        );
      if (reply !== undefined) failures.unavailable++;
    }
    throw new Error(`No replica answered ${method} ${target}.`);
  }
  return { call, get: (target) => call('GET', target), failures };
}

/** While it stalls, it takes requests and answers none. `heard` has the body of each id that it has answered. */
async function stallingReceiver() {
  const receiver = { heard: new Map(), stalled: [], isStalling: false };
  const server = createServer(async (request, response) => {
    const body = await text(request).catch(() => undefined);
    if (receiver.isStalling || body === undefined) return void receiver.stalled.push(request.headers['webhook-id']);
    receiver.heard.set(request.headers['webhook-id'], body);
    response.end();
  });
  return Object.assign(receiver, { url: `http://127.0.0.1:${await listening(server)}` });
}

/** A consumer and its provider release together. Each verdict depends on the write before it, made on any replica. */
async function release(broker, team, round) {
  const [web, orders, version] = [`web-${team}`, `orders-${team}`, `${round}`];
  const success = (team + round) % 3 > 0;
  const verdict = async () => (await canIDeploy(broker, web, version, 'production')).summary.deployable;
  await given(broker).pact(web, version, orders, { edition: version }).verified(orders, `old-${round}`);
  await given(broker).deployed(orders, `old-${round}`, 'production');
  expect(await verdict()).toBe(true);
  await given(broker).deployed(orders, version, 'production');
  expect(await verdict()).toBe(null);
  await given(broker).verified(orders, version, { of: [web, version], success });
  expect(await verdict()).toBe(success);
  // Every team writes to this one, so their transactions collide.
  await given(broker).version('shared', `${team}-${round}`).deployed('shared', `${team}-${round}`, 'production');
  return { web, orders, version, success, shared: `${team}-${round}` };
}

const withOwnServer = test.skipIf(!postgresFolder);

withOwnServer(
  'two replicas lose nothing and give no wrong verdict while one is killed and PostgreSQL restarts',
  async () => {
    const receiver = await stallingReceiver();
    const postgres = await startPostgres();
    onTestFinished(postgres.remove);
    const replicas = await Promise.all([replicaOn(postgres.url), replicaOn(postgres.url)]);
    const broker = balancerOf(replicas);
    const { uuid } = await broker.call('POST', '/environments', { name: 'production', production: true });
    const request = { body: '${pactbroker.eventName} ${pactbroker.consumerName} ${pactbroker.consumerVersionNumber}' };
    const events = ['contract_published', 'provider_verification_succeeded', 'provider_verification_failed'];
    await broker.call('POST', '/webhooks', webhookOf(receiver.url, events, { request }));

    const releases = [];
    let isOver = false;
    async function work(_, team) {
      for (let round = 0; !isOver; round++) releases.push(await release(broker, team, round));
    }
    async function disturb() {
      const progress = (goal = releases.length + 2 * TEAMS) => until(() => isOver || releases.length >= goal);
      await progress();
      receiver.isStalling = true;
      await progress();
      await replicas[0].kill();
      receiver.isStalling = false;
      await progress();
      await postgres.stop();
      await until(() => broker.failures.unavailable >= TEAMS);
      await postgres.start();
      await progress();
    }
    const tasks = [disturb(), ...Array.from({ length: TEAMS }, work)].map((task) =>
      task.finally(() => (isOver = true)),
    );
    await Promise.allSettled(tasks);
    await Promise.all(tasks);

    const [, survivor] = replicas;
    for (const { web, orders, version, success, shared } of releases) {
      const pair = `q[][pacticipant]=${web}&q[][version]=${version}&q[][pacticipant]=${orders}&q[][version]=`;
      const verdictWith = async (number) => (await survivor.get(`/matrix?${pair}${number}`)).summary.deployable;
      expect([await verdictWith(`old-${version}`), await verdictWith(version)]).toEqual([true, success]);
      const { _embedded } = await survivor.get(
        `${versionPath('shared', shared)}/deployed-versions/environment/${uuid}`,
      );
      expect(_embedded.deployedVersions).not.toEqual([]);
    }
    const live = await survivor.get(`/environments/${uuid}/deployed-versions/currently-deployed`);
    expect(live._embedded.deployedVersions).toHaveLength(TEAMS + 1);

    await drained(survivor);
    const told = releases.flatMap(({ web, version, success }) =>
      events.slice(0, success ? 2 : 3).map((event) => `${event} ${web} ${version}`),
    );
    expect(new Set(receiver.heard.values())).toEqual(new Set(told));
    expect(receiver.stalled).not.toEqual([]);
    expect(receiver.stalled.filter((id) => !receiver.heard.has(id))).toEqual([]);
  },
  300_000,
);
