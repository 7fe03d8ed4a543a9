import { expect, it } from 'vitest';
import { run } from '../support/commands.js';

it('plays the demo to its end, with every answer as expected', async () => {
  const { code, stdout, stderr } = await run([process.execPath, 'dist/examples/shop/demo.js']);
  expect({ code, stderr }, stdout).toEqual({ code: 0, stderr: '' });
  expect(stdout).toContain('Every answer was the expected one.');
});
