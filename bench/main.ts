// npm run bench -- [sqlite] [postgres] [command] [verifier] [diff] [--rounds 50,500,5000]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { benchBroker } from './broker.js';
import { benchCommand } from './command.js';
import { ownPostgres, sqliteIn, type BenchDatabase } from './databases.js';
import { benchDiff } from './diff.js';
import { benchVerifier } from './verifier.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '50,500,5000' } },
});
const sizes = values.rounds.split(',').map(Number);

const on = (open: (folder: string) => Promise<BenchDatabase>) => async (folder: string) => {
  const database = await open(folder);
  await benchBroker(database, sizes).finally(database.stop);
};
const parts = new Map(
  Object.entries({
    sqlite: on(sqliteIn),
    postgres: on(ownPostgres),
    command: benchCommand,
    verifier: benchVerifier,
    diff: benchDiff,
  }),
);

if (
  positionals.some((name) => !parts.has(name)) ||
  !sizes.every((size, index) => size % 10 === 0 && size > (sizes[index - 1] ?? 40))
) {
  console.error(`Name any of ${[...parts.keys()].join(', ')}. --rounds takes rising multiples of 10, from 50.`);
  process.exit(2);
}

const [only, ...more] = positionals;
if (only !== undefined && more.length === 0) {
  const folder = mkdtempSync(join(tmpdir(), 'troth-bench-'));
  await parts
    .get(only)?.(folder)
    .finally(() => rmSync(folder, { recursive: true, force: true }));
} else {
  console.log(
    `${availableParallelism()} cores of ${cpus()[0]?.model ?? 'an unknown processor'}, Node ${process.versions.node}`,
  );
  // Each part has a process of its own, since a client that an earlier part has warmed would lower the floors.
  for (const name of only === undefined ? parts.keys() : positionals) {
    execFileSync(process.execPath, [fileURLToPath(import.meta.url), name, '--rounds', values.rounds], {
      stdio: 'inherit',
    });
  }
}
