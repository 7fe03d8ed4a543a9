import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, run } from '../support/commands.js';
import { folderWith } from '../support/folders.js';
import { pactOf } from '../support/given.js';
import { blocksOf } from './pages.js';

test('the example prints what its comment says, and its process ends', async () => {
  const [example] = blocksOf('docs/library.md', 'js');
  const cwd = folderWith({ 'example.mjs': example, 'pacts/web-orders.json': pactOf('web', 'orders') });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(root, join(cwd, 'node_modules/troth'));
  const [, printed] = /console\.log.*\/\/ (.*\n)/.exec(example);
  expect(await run([process.execPath, 'example.mjs'], { cwd, env: { NO_COLOR: '1' } })).toEqual({
    code: 0,
    stdout: printed,
    stderr: '',
  });
});
