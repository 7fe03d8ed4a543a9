import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { inProject, node, printTable, race, trothScript } from './measure.js';

const orderOf = (id: number, lines: number): object => ({
  id,
  code: `A-${id}`,
  total: 19.99,
  lines: Array.from({ length: lines }, (_, line) => ({ sku: `item-${line}`, count: line + 1, note: 'gift' })),
});

function pactWith(count: number): object {
  const matchers = {
    '$.code': { match: 'regex', regex: '^A-\\d+$' },
    '$.total': { match: 'decimal' },
    '$.lines': { match: 'type', min: 1 },
    '$.lines[*].count': { match: 'integer' },
  };
  const matchingRules = {
    body: Object.fromEntries(Object.entries(matchers).map(([path, matcher]) => [path, { matchers: [matcher] }])),
  };
  const interactions = Array.from({ length: count }, (_, id) => ({
    description: `read order ${id}`,
    request: { method: 'GET', path: `/orders/${id}` },
    response: { status: 200, headers: { 'Content-Type': 'application/json' }, body: orderOf(id, 1), matchingRules },
  }));
  return {
    consumer: { name: 'web' },
    provider: { name: 'orders' },
    interactions,
    metadata: { pactSpecification: { version: '3.0.0' } },
  };
}

export async function benchVerifier(folder: string): Promise<void> {
  const provider = createServer(({ url = '' }, response) => {
    response
      .writeHead(200, { 'content-type': 'application/json' })
      .end(JSON.stringify(orderOf(Number(url.split('/')[2]), 20)));
  });
  await once(provider.listen(0, '127.0.0.1'), 'listening');
  const address = provider.address();
  const port = `${typeof address === 'object' ? address?.port : address}`;
  const url = `http://127.0.0.1:${port}`;

  const rows = [];
  for (const count of [2000, 20_000]) {
    const pact = join(folder, `pact-${count}.json`);
    writeFileSync(pact, JSON.stringify(pactWith(count)));
    const bare = [node, inProject('dist/bench/bare-verifier.js'), pact, url];
    const [floor, troth] = await race(
      [bare, [node, trothScript, 'verify', '--pact', pact, '--provider-base-url', url]],
      5,
    );
    const rustVerifier = [
      node,
      inProject('node_modules/pact-cli-rust/bin/pact.js'),
      'verifier',
      '--file',
      pact,
      '--hostname',
      '127.0.0.1',
      '--port',
      port,
    ];
    const [rust] = count === 2000 ? await race([rustVerifier], 1) : [];
    for (const [name, run] of Object.entries({
      'A bare HTTP loop': floor,
      'troth verify': troth,
      'The Rust verifier': rust,
    })) {
      if (run && floor) rows.push([name, count, run.ms, run.ms / floor.ms]);
    }
  }
  provider.close();
  printTable('The verifier', [['Process', 'Interactions', 'ms', 'Floors'], ...rows]);
}
