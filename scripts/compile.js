// Turns the TypeScript sources into dist/, file for file. Types are checked by `npm run typecheck`.
import { chmodSync, cpSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const folders = ['contracts', 'broker', 'verifier', 'stub', 'client', 'cli', 'migrations', 'examples', 'bench'].filter(
  (folder) => existsSync(folder),
);
const files = folders
  .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((file) => join(folder, file)))
  .filter((file) => !file.includes('node_modules'));

for (const folder of folders) rmSync(join('dist', folder), { recursive: true, force: true });

await build({
  entryPoints: ['index.ts', ...files.filter((file) => /(?<!\.d|quick-gate)\.tsx?$/.test(file))],
  outbase: '.',
  outdir: 'dist',
  format: 'esm',
  platform: 'node',
  target: 'node20',
  logLevel: 'warning',
});

// See cli/main.ts. Packages stay outside the bundle, and `import()` becomes `require`, which is quicker.
await build({
  entryPoints: ['cli/quick-gate.ts'],
  outfile: 'dist/cli/quick-gate.cjs',
  bundle: true,
  packages: 'external',
  format: 'cjs',
  platform: 'node',
  target: 'node20',
  supported: { 'dynamic-import': false },
  logLevel: 'warning',
});

for (const asset of files.filter((file) => /\.(css|svg|js)$/.test(file))) cpSync(asset, join('dist', asset));
chmodSync('dist/cli/main.js', 0o755);
