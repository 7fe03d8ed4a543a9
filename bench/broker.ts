import { fileURLToPath } from 'node:url';
import type { BenchDatabase } from './databases.js';
import { asking, choosingPacts, consumer, hub, playRounds, publishing, publishSpecs } from './estate.js';
import { send, type Request } from './http.js';
import { median, printTable, startServer, startTroth, type Server } from './measure.js';
import { benchThroughput } from './throughput.js';

const WARM_ROUNDS = 50;
const [BLOCKS, BLOCK_SIZE] = [4, 100];

let unique = 0;

interface Timed {
  readonly name: string;
  readonly request: (rounds: number) => Request;
  /** A part of the right answer. */
  readonly expected: string;
  readonly prepare?: (url: string, rounds: number) => Promise<void>;
}

const yes = '"deployable":true';
const page = (path: string) => (): Request => ({ path, accept: 'text/html' });

const busiest: readonly Timed[] = [
  { name: 'can-i-deploy, hub', request: (rounds) => asking(hub, rounds), expected: yes },
  { name: 'can-i-deploy, consumer', request: (rounds) => asking(consumer, rounds), expected: yes },
  { name: 'pacts to verify', request: () => choosingPacts, expected: 'service-9' },
  { name: 'publish', request: (rounds) => publishing(2, `extra-${unique++}`, rounds), expected: 'successfully' },
];

const others: readonly Timed[] = [
  { name: 'overview page', request: page('/'), expected: 'service-9' },
  { name: 'matrix page', request: page(`/matrix/provider/${hub}/consumer/${consumer}`), expected: '<table' },
  { name: 'can-i-deploy, with specs', request: () => asking(hub, 'with-spec'), expected: yes, prepare: publishSpecs },
];

/** A broker with a history of some rounds. */
interface Site {
  readonly broker: Server;
  readonly databaseUrl: string;
  readonly rounds: number;
}

export async function benchBroker(database: BenchDatabase, sizes: readonly number[]): Promise<void> {
  await benchFloors(database);
  const sites: Site[] = [];
  const memory = [];
  for (const rounds of sizes) {
    const { broker, databaseUrl } = await siteWith(database, rounds - WARM_ROUNDS);
    memory.push(await broker.stop());
    // A new process plays the last rounds, so that all are equally warm.
    const site = { broker: await startTroth(databaseUrl), databaseUrl, rounds };
    await playRounds(site.broker.url, rounds - WARM_ROUNDS + 1, rounds);
    sites.push(site);
  }

  const rows = [];
  for (const timed of [...busiest, ...others]) {
    const [first = NaN, ...later] = await latenciesOf(timed, sites);
    rows.push([timed.name, first, ...later.map((ms) => `${ms.toFixed(2)} (${(ms / first).toFixed(2)}×)`)]);
  }
  printTable(`Milliseconds and memory on ${database.name}`, [
    ['Request', ...sizes.map((rounds) => `${rounds} rounds`)],
    ...rows,
    ['Peak MB while filling', ...memory],
    ['Peak MB with pages and a diff', ...(await Promise.all(sites.map(({ broker }) => broker.stop())))],
  ]);
  for (const { databaseUrl, rounds } of sites.slice(-1)) await benchThroughput(database.name, databaseUrl, rounds);
}

async function siteWith(database: BenchDatabase, rounds: number): Promise<Site> {
  const databaseUrl = await database.create();
  const broker = await startTroth(databaseUrl);
  if (rounds > 0) await playRounds(broker.url, 1, rounds);
  return { broker, databaseUrl, rounds };
}

/** The floor is the same exchange with a bare server. */
async function benchFloors(database: BenchDatabase): Promise<void> {
  const site = await siteWith(database, WARM_ROUNDS);
  const bare = await startServer([fileURLToPath(new URL('./bare-server.js', import.meta.url))]);
  const rows = [];
  for (const timed of busiest) {
    const [ms = NaN] = await latenciesOf(timed, [site]);
    const { length } = await send(site.broker.url, timed.request(site.rounds));
    const floors = [];
    for (let sample = 0; sample < BLOCKS * BLOCK_SIZE; sample++) {
      floors.push(await timeOf(bare, { path: `/${length}`, body: timed.request(site.rounds).body }));
    }
    rows.push([timed.name, ms, warmMedian(floors), ms / warmMedian(floors)]);
  }
  await Promise.all([site.broker.stop(), bare.stop()]);
  printTable(`Floors on ${database.name}`, [['Request', 'ms', 'Bare server', 'Floors'], ...rows]);
}

/** Brokers take turns, so that a slow minute falls on all alike. Each request follows a write, as on a broker in use. */
async function latenciesOf({ request, expected, prepare }: Timed, sites: readonly Site[]): Promise<number[]> {
  for (const { broker, rounds } of sites) {
    await prepare?.(broker.url, rounds);
    const reply = await send(broker.url, request(rounds));
    if (!reply.includes(expected)) throw new Error(`A wrong answer: ${reply.slice(0, 500)}`);
  }
  const samples = sites.map((site) => ({ ...site, times: new Array<number>() }));
  for (let block = 0; block < BLOCKS; block++) {
    for (const { broker, rounds, times } of samples) {
      for (let sample = 0; sample < BLOCK_SIZE; sample++) {
        await send(broker.url, {
          method: 'PUT',
          path: `/pacticipants/service-3/versions/${rounds}/tags/t${sample % 2}`,
        });
        times.push(await timeOf(broker, request(rounds)));
      }
    }
  }
  return samples.map(({ times }) => warmMedian(times));
}

async function timeOf({ url }: Server, request: Request): Promise<number> {
  const start = performance.now();
  await send(url, request);
  return performance.now() - start;
}

const warmMedian = (times: readonly number[]): number => median(times.slice(BLOCK_SIZE));
