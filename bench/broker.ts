import { fileURLToPath } from 'node:url';
import type { BenchDatabase } from './databases.js';
import { asking, changeSpec, choosingPacts, consumer, hub, playRounds, publishing } from './estate.js';
import { send, type Request } from './http.js';
import { median, printTable, startServer, startTroth, type Server } from './measure.js';

const WARM_ROUNDS = 50;
const SAMPLES = 400;
const CLIENTS = 100;
const LOAD_SECONDS = 8;

let unique = 0;

export async function benchBroker(database: BenchDatabase, sizes: readonly number[]): Promise<void> {
  const bare = await startServer([fileURLToPath(new URL('./bare-server.js', import.meta.url))]);
  const cells = new Map<string, string[]>();
  const note = (row: string, cell: string): unknown => cells.set(row, [...(cells.get(row) ?? []), cell]);
  let played = 0;
  for (const rounds of sizes) {
    // Each size is timed in a new process that has played its last rounds, so that all are equally warm.
    const filler = await startTroth(database.url);
    if (rounds - WARM_ROUNDS > played) await playRounds(filler.url, played + 1, rounds - WARM_ROUNDS);
    const fillingMegabytes = await filler.stop();
    const broker = await startTroth(database.url);
    await playRounds(broker.url, Math.max(played, rounds - WARM_ROUNDS) + 1, rounds);
    played = rounds;
    for await (const { name, request, expected } of timedRequests(broker.url, rounds)) {
      const { ms, floor } = await latencyOf(broker, bare, rounds, request, expected);
      note(name, `${ms.toFixed(2)} ms, ${(ms / floor).toFixed(1)} floors`);
    }
    note('peak memory while filling', `${fillingMegabytes.toFixed(0)} MB`);
    note('peak memory with pages and specs', `${(await broker.stop()).toFixed(0)} MB`);
  }
  await bare.stop();
  printTable(`The broker on ${database.name}`, [
    ['Request', ...sizes.map((rounds) => `${rounds} rounds`)],
    ...[...cells].map((row) => row.flat()),
  ]);

  const rows = [];
  for (const replicas of database.name === 'SQLite' ? [1] : [1, 2])
    rows.push([`${replicas}`, ...(await throughputOf(database, replicas, played))]);
  printTable(`${CLIENTS} clients at once on ${database.name}`, [['Replicas', 'Requests a second', 'Errors'], ...rows]);
}

async function* timedRequests(
  url: string,
  rounds: number,
): AsyncGenerator<{ name: string; request: () => Request; expected: string }> {
  const yes = '"deployable":true';
  yield { name: 'can-i-deploy, hub', request: () => asking(hub, rounds), expected: yes };
  yield { name: 'can-i-deploy, consumer', request: () => asking(consumer, rounds), expected: yes };
  yield { name: 'pacts to verify', request: () => choosingPacts, expected: 'service-9' };
  yield {
    name: 'publish',
    request: () => publishing(2, `extra-${unique++}`, rounds),
    expected: 'successfully published',
  };
  yield { name: 'overview page', request: () => ({ path: '/', accept: 'text/html' }), expected: 'service-9' };
  yield {
    name: 'matrix page',
    request: () => ({ path: `/matrix/provider/${hub}/consumer/${consumer}`, accept: 'text/html' }),
    expected: '<table',
  };
  const withSpecs = await changeSpec(url, rounds);
  yield { name: 'can-i-deploy, hub with specs', request: () => withSpecs, expected: yes };
}

/** Each timed request follows a write, as on a broker in use. The floor is the same exchange with a bare server. */
async function latencyOf(
  broker: Server,
  bare: Server,
  rounds: number,
  make: () => Request,
  expected: string,
): Promise<{ ms: number; floor: number }> {
  const reply = await send(broker.url, make());
  if (!reply.includes(expected)) throw new Error(`A wrong answer: ${reply.slice(0, 500)}`);
  async function medianOf(action: () => Promise<unknown>, before?: () => Promise<unknown>): Promise<number> {
    const times = [];
    for (let sample = 0; sample < SAMPLES; sample++) {
      await before?.();
      const start = performance.now();
      await action();
      times.push(performance.now() - start);
    }
    return median(times.slice(SAMPLES / 4));
  }
  const write = (): Promise<string> =>
    send(broker.url, { method: 'PUT', path: `/pacticipants/service-3/versions/${rounds}/tags/t${unique++ % 2}` });
  return {
    ms: await medianOf(() => send(broker.url, make()), write),
    floor: await medianOf(() => send(bare.url, { path: `/${reply.length}`, body: make().body })),
  };
}

/** Of ten requests, six ask the gate, three ask for pacts to verify, and one publishes. */
async function throughputOf(database: BenchDatabase, replicas: number, rounds: number): Promise<[number, string]> {
  const brokers = await Promise.all(Array.from({ length: replicas }, () => startTroth(database.url)));
  const end = performance.now() + LOAD_SECONDS * 1000;
  let [done, errors] = [0, 0];
  const client = async (index: number): Promise<void> => {
    for (let turn = index; performance.now() < end; turn++) {
      const kind = turn % 10;
      const request =
        kind < 6
          ? asking(`service-${kind + 1}`, rounds)
          : kind < 9
            ? choosingPacts
            : publishing(2, `extra-${unique++}`, rounds);
      await send(brokers[index % replicas]?.url ?? '', request).then(
        () => (done += 1),
        () => (errors += 1),
      );
    }
  };
  await Promise.all(Array.from({ length: CLIENTS }, (_, index) => client(index)));
  await Promise.all(brokers.map((broker) => broker.stop()));
  return [done / LOAD_SECONDS, `${errors}`];
}
