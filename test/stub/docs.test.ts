import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, it, onTestFinished } from 'vitest';
import { root, trothCommand } from '../support/commands.js';
import { folderWith } from '../support/folders.js';

const page = readFileSync(join(root, 'docs/stubs.md'), 'utf8');
const blocks = (language: string) =>
  [...page.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map(([, text]) => text);

it('runs the example in docs/stubs.md, logs it, and stops when asked', async () => {
  const [program, main] = trothCommand;
  const words = blocks('sh')[0].trim().split(' ').slice(1);
  const child = spawn(program, [main, ...words, '--port', '0'], {
    cwd: folderWith({ 'openapi.yaml': blocks('yaml')[0] }),
  });
  onTestFinished(() => void child.kill());
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const [url] = /http:\S+\d/.exec((await lines.next()).value);

  const calls = [...blocks('console')[0].matchAll(/^\$ curl localhost:8080(\S+)(?: --json '(.*)')?\n(.*)$/gm)];
  expect(calls).toHaveLength(3);
  for (const [, path, body, printed] of calls) {
    const reply = await fetch(
      url + path,
      body && { method: 'POST', headers: { 'content-type': 'application/json' }, body },
    );
    expect(await reply.text()).toBe(printed);
  }
  expect((await lines.next()).value).toBe('POST /orders 201  POST /orders');
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([0, null]);
});
