import { randomUUID } from 'node:crypto';
import { asking, choosingPacts, publishing } from './estate.js';
import { send, type Request } from './http.js';
import { printTable, startTroth } from './measure.js';

const CLIENTS = 100;
const SECONDS = 15;

export async function benchThroughput(name: string, databaseUrl: string, rounds: number): Promise<void> {
  const rows = [];
  for (const replicas of name === 'SQLite' ? [1] : [1, 2]) {
    const brokers = await Promise.all(Array.from({ length: replicas }, () => startTroth(databaseUrl)));
    const end = performance.now() + SECONDS * 1000;
    let [done, errors] = [0, 0];
    const client = async (index: number): Promise<void> => {
      for (let turn = index; performance.now() < end; turn++) {
        await send(brokers[index % replicas]?.url ?? '', requestAt(turn, rounds)).then(
          () => (done += 1),
          () => (errors += 1),
        );
      }
    };
    await Promise.all(Array.from({ length: CLIENTS }, (_, index) => client(index)));
    await Promise.all(brokers.map((broker) => broker.stop()));
    rows.push([`${replicas}`, done / SECONDS, `${errors}`]);
  }
  printTable(`${CLIENTS} clients at once on ${name}`, [['Replicas', 'Requests a second', 'Errors'], ...rows]);
}

/** Of ten requests, six ask the gate, three ask for pacts to verify, and one publishes. */
function requestAt(turn: number, rounds: number): Request {
  const kind = turn % 10;
  if (kind < 6) return asking(`service-${kind + 1}`, rounds);
  return kind < 9 ? choosingPacts : publishing(2, randomUUID(), rounds);
}
