import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Libraries load graphql's CommonJS build, and its two builds refuse each other's schemas.
  resolve: { alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }] },
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: ['test/support/global-setup.ts'],
    // The last keeps a `troth serve` from sending webhooks, unless its test allows them.
    env: { PACT_DO_NOT_TRACK: 'true', SCARF_ANALYTICS: 'false', PACT_BROKER_WEBHOOK_HTTP_METHOD_WHITELIST: 'NONE' },
    // Most tests wait for other processes, so no core is kept free. More than eight would use up PostgreSQL's connections.
    maxWorkers: Math.min(availableParallelism(), 8),
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
