import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { engines, testBroker } from '../support/broker.js';
import { run } from '../support/commands.js';
import { pactPath } from '../support/given.js';
import { hasShared, sharedPath } from '../support/shared.js';

describe.skipIf(!hasShared).each(engines)('the acceptance checks on %s', (engine) => {
  test.for([
    ['reply-cases.mjs', ['cases/replies.jsonl']],
    ['history-cases.mjs', ['cases/histories.jsonl']],
    ['gate-cases.mjs', ['cases/gate.jsonl']],
    ['plan-cases.mjs', ['2026', '40']],
  ])('%s', { timeout: 300_000 }, async ([tool, words]) => {
    const broker = await testBroker(engine);
    const { code, stdout } = await run([process.execPath, `tools/${tool}`, broker.url, ...words], {
      cwd: sharedPath(),
    });
    expect({ code, stdout }).toEqual({ code: 0, stdout: expect.stringMatching(/^\d+ passed, 0 failed\n$/) });
  });

  test('a real pact of 64 interactions comes back unchanged', async () => {
    const broker = await testBroker(engine);
    const text = readFileSync(sharedPath('public/pact-broker-client/pact_broker_client-pact_broker.json'), 'utf8');
    const sent = JSON.parse(text);
    const path = pactPath(sent.consumer.name, '1', sent.provider.name);
    await broker.call('PUT', path, text);
    const { interactions } = await broker.get(path);
    expect(interactions).toHaveLength(64);
    expect(interactions.map(({ _id, ...interaction }) => interaction)).toEqual(sent.interactions);
  });
});
