import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Libraries load graphql's CommonJS build, and its two builds refuse each other's schemas.
  resolve: { alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }] },
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: ['test/support/global-setup.ts'],
    env: { PACT_DO_NOT_TRACK: 'true', SCARF_ANALYTICS: 'false' },
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
