import { execFileSync } from 'node:child_process';
import { postgresFolder, startPostgres } from '../../bench/postgres.js';
import { chromiumPath } from './browser.js';
import { hasRubyClient } from './commands.js';
import { hasShared } from './shared.js';

export default async function setUp(project) {
  const givenUrl = process.env.TEST_DATABASE_URL;
  const leftOut = [
    !hasShared && 'The conformance suites were left out: there is no ../shared folder.',
    !chromiumPath && 'The browser tests were left out: there is no Chromium on the PATH.',
    !hasRubyClient && 'The tests with the Ruby client were left out: it cannot run from a path with a space.',
    !postgresFolder &&
      `The tests ${givenUrl ? 'that restart' : 'on'} PostgreSQL were left out: install it, and put initdb on the PATH.`,
  ].filter(Boolean);
  if (process.env.CI && leftOut.length > 0) throw new Error(`CI must run every test. ${leftOut.join(' ')}`);

  execFileSync(process.execPath, ['scripts/compile.js'], { stdio: 'inherit' });

  const postgres = postgresFolder && !givenUrl ? await startPostgres() : undefined;
  project.provide('postgresUrl', postgres?.url ?? givenUrl);
  return async () => {
    await postgres?.remove();
    for (const notice of leftOut) console.log(notice);
  };
}
