import { expect, test } from 'vitest';
import { pactOf } from '../support/given.js';
import { blocksOf, runExample } from './pages.js';

test('the example prints what its comment says, and its process ends', async () => {
  const [example] = blocksOf('docs/library.md', 'js');
  const [, printed] = /console\.log.*\/\/ (.*\n)/.exec(example);
  expect(await runExample(example, { 'pacts/web-orders.json': pactOf('web', 'orders') })).toEqual({
    code: 0,
    stdout: printed,
    stderr: '',
  });
});
