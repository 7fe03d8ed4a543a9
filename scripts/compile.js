// Turns the TypeScript sources into dist/, file for file. Types are checked by `npm run typecheck`.
import { chmodSync, cpSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';

const folders = ['contracts', 'broker', 'verifier', 'stub', 'client', 'cli', 'migrations', 'examples', 'bench'].filter(
  (folder) => existsSync(folder),
);
const files = folders
  .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((file) => join(folder, file)))
  .filter((file) => !file.includes('node_modules'));

for (const folder of folders) rmSync(join('dist', folder), { recursive: true, force: true });

/** @type {import('esbuild').BuildOptions} */
const forNode = { platform: 'node', target: 'node20', logLevel: 'warning' };
const require = createRequire(import.meta.url);
/** @type {(file: string) => { dependencies: object }} */
const readManifest = require;
const libraries = Object.keys(readManifest('../package.json').dependencies);

const sources = files.filter((file) => /(?<!\.d)\.tsx?$/.test(file));
const quick = sources.filter((file) => dirname(file) === join('cli', 'quick'));

await build({
  entryPoints: ['index.ts', ...sources.filter((file) => !quick.includes(file))],
  outbase: '.',
  outdir: 'dist',
  format: 'esm',
  ...forNode,
});

// The command starts as CommonJS, which spares `troth can-i-deploy` the start of Node's ES module loader.
await build({
  ...forNode,
  entryPoints: ['cli/main.ts'],
  outfile: 'dist/cli/main.cjs',
  format: 'cjs',
  bundle: true,
  external: ['./program.js'],
  define: { 'import.meta.url': '__filename' },
});
await build({
  ...forNode,
  entryPoints: quick,
  outdir: 'dist/cli/quick',
  outExtension: { '.js': '.cjs' },
  format: 'cjs',
  bundle: true,
  minify: true,
  external: [...libraries.filter((name) => name !== 'commander'), '*/run-spec.js'],
  define: { 'import.meta.url': '__filename' },
  supported: { 'dynamic-import': false },
  banner: { js: `/* Includes commander.\n${readFileSync(join(require.resolve('commander'), '../LICENSE'), 'utf8')}*/` },
});

/** @type {(url: string) => Promise<typeof import('../cli/quick-script.js')>} */
const importBuilt = (url) => import(url);
const { saveBytecode } = await importBuilt('../dist/cli/quick-script.js');
for (const file of readdirSync('dist/cli/quick')) await saveBytecode(join('dist/cli/quick', file));

for (const asset of files.filter((file) => /\.(css|svg|js)$/.test(file))) cpSync(asset, join('dist', asset));
for (const entry of ['dist/cli/main.js', 'dist/cli/main.cjs']) chmodSync(entry, 0o755);
