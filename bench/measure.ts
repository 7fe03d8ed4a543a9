import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';

/** A path from the root of the repository. */
export const inProject = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const node = process.execPath;
export const trothScript = inProject('dist/cli/main.cjs');

/** Makes a Node process end by writing its peak memory to standard error. */
export const withMemory = ['--import', new URL('./report-memory.js', import.meta.url).href];

/** Extra certificates take Node longer to load than it takes to start, which would flatter every ratio. */
const { NODE_EXTRA_CA_CERTS, ...inherited } = process.env;
export const environment = { ...inherited, PACT_DO_NOT_TRACK: 'true', SCARF_ANALYTICS: 'false' };

export const median = (values: readonly number[]): number =>
  values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;

const megabytesIn = (stderr: string): number => Number(/peak kilobytes (\d+)/.exec(stderr)?.[1]) / 1024;

export interface Run {
  readonly ms: number;
  readonly megabytes: number;
  /** Null when it was ended by a signal or by the time limit. */
  readonly code: number | null;
}

export async function runOnce([program = '', ...words]: readonly string[], timeout = 300_000): Promise<Run> {
  const start = performance.now();
  const child = spawn(program, words, { env: environment, stdio: ['ignore', 'ignore', 'pipe'], timeout });
  const [stderr] = await Promise.all([text(child.stderr), once(child, 'close')]);
  return { ms: performance.now() - start, megabytes: megabytesIn(stderr), code: child.exitCode };
}

/** Runs the commands in turn, so that a slow moment of the machine falls on all alike, and gives each one's medians. */
export async function race(
  commands: readonly (readonly string[])[],
  times: number,
  allowedCodes = [0],
): Promise<Run[]> {
  const runs = commands.map((): Run[] => []);
  for (let round = 0; round < times; round++) {
    for (const [index, command] of commands.entries()) {
      const run = await runOnce(command);
      if (!allowedCodes.includes(run.code ?? -1)) throw new Error(`Exit ${run.code} from: ${command.join(' ')}`);
      runs[index]?.push(run);
    }
  }
  return runs.map((each) => ({
    ms: median(each.map(({ ms }) => ms)),
    megabytes: median(each.map((run) => run.megabytes)),
    code: 0,
  }));
}

export interface Server {
  readonly url: string;
  /** Gives its peak memory in megabytes. */
  readonly stop: () => Promise<number>;
}

const running = new Set<ChildProcess>();
process.on('exit', () => running.forEach((child) => child.kill()));

/** Starts a Node program that prints its address. What else it prints is read and dropped, as a log collector would. */
export async function startServer(words: readonly string[]): Promise<Server> {
  const child = spawn(node, [...withMemory, ...words], { env: environment, stdio: ['ignore', 'pipe', 'pipe'] });
  running.add(child);
  const stderr = text(child.stderr);
  for await (const line of createInterface({ input: child.stdout })) {
    const url = /http:\/\/[\d.:]+/.exec(line)?.[0];
    if (url === undefined) continue;
    setImmediate(() => child.stdout.resume());
    return {
      url,
      async stop() {
        running.delete(child);
        child.kill();
        return megabytesIn(await stderr);
      },
    };
  }
  throw new Error(`${words.join(' ')} did not start: ${await stderr}`);
}

export const startTroth = (databaseUrl: string): Promise<Server> =>
  startServer([trothScript, 'serve', '--port', '0', '--database-url', databaseUrl]);

export function printTable(title: string, rows: readonly (readonly (string | number)[])[]): void {
  const [head = [], ...body] = rows.map((row) =>
    row.map((cell) => (typeof cell === 'number' ? cell.toFixed(cell < 10 ? 2 : 0) : cell)),
  );
  console.log(
    [`\n## ${title}\n`, ...[head, head.map(() => '---'), ...body].map((row) => `| ${row.join(' | ')} |`)].join('\n'),
  );
}
