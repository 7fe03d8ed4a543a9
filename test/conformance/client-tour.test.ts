import { describe, test } from 'vitest';
import { engines, openBroker } from '../support/broker.js';
import { brokerClients as clients, run } from '../support/commands.js';
import { hasShared, sharedPath } from '../support/shared.js';

describe.skipIf(!hasShared).concurrent('the tour of pact-broker commands', () => {
  test.for(engines)('passes with every client on %s', { timeout: 400_000 }, async (engine, { expect }) => {
    const broker = await openBroker(engine);
    try {
      const tours = Object.entries(clients).map(async ([name, client]) => {
        const { stdout, stderr } = await run([
          process.execPath,
          sharedPath('tools/client-tour.mjs'),
          broker.url,
          ...client,
        ]);
        return `${name}: ${stdout}${stderr}`;
      });
      expect(await Promise.all(tours)).toEqual(Object.keys(clients).map((name) => `${name}: 37 passed, 0 failed\n`));
    } finally {
      await broker.close();
    }
  });
});
