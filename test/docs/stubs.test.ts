import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, it, onTestFinished } from 'vitest';
import { startStub } from '../../stub/start-stub.js';
import { trothCommand } from '../support/commands.js';
import { folderWith } from '../support/folders.js';
import { asking, pactOf } from '../verifier/provider.js';
import { blocksOf, runExample } from './pages.js';

const blocks = (language: string) => blocksOf('docs/stubs.md', language);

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

it('runs its code example', async () => {
  const pact = pactOf([asking('GET /orders/7', {}, { given: ['an order exists'] })]);
  expect(await runExample(blocks('js')[0], { 'pacts/web-orders.json': pact })).toEqual({
    code: 0,
    stdout: expect.stringContaining("answeredBy: 'GET /orders/7'"),
    stderr: '',
  });
});

it('takes the fixtures and the faults that it shows', async () => {
  const [document, fixtures, faults] = blocks('yaml');
  const schema = `scalar DateTime
    type Line { sku: String }
    type Order { at: DateTime, note: String, lines: [Line] }
    type Customer { name: String }
    union Found = Order | Customer
    type Query { order: Order, search: [Found] }`;
  const folder = folderWith({ 'api/openapi.yaml': document, 'api/schema.graphql': schema, fixtures, faults });
  const stub = await startStub({
    files: [join(folder, 'api')],
    fixtures: join(folder, 'fixtures'),
    faults: join(folder, 'faults'),
  });
  onTestFinished(() => stub.stop());

  const query = '{ order { at note lines { sku } } search { ... on Customer { name } } }';
  expect(await (await fetch(`${stub.url}/graphql?query=${query}`)).json()).toEqual({
    data: { order: { at: '2030-01-01T00:00:00Z', note: null, lines: [{ sku: 'tea' }] }, search: [{ name: 'Ada' }] },
  });
  await Promise.all(Array.from({ length: 20 }, () => fetch(`${stub.url}/orders/1`)));
  expect(new Set(stub.requests().map(({ faults }) => faults.join()))).toEqual(new Set(['', 'delay', 'delay,error']));
});
