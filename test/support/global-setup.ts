import { execFileSync } from 'node:child_process';
import { chromiumPath } from './browser.js';
import { startPostgres } from './postgres.js';
import { hasShared } from './shared.js';

export default async function setUp(project) {
  if (!hasShared && process.env.CI) throw new Error('../shared is missing, and CI must run the conformance suites.');
  if (!hasShared) console.log('The conformance suites were left out: there is no ../shared folder.');
  if (!chromiumPath && process.env.CI) throw new Error('Chromium is missing, and CI must run the browser tests.');
  if (!chromiumPath) console.log('The browser tests were left out: there is no Chromium on the PATH.');

  execFileSync(process.execPath, ['scripts/compile.js'], { stdio: 'inherit' });

  const postgres = process.env.TEST_DATABASE_URL ? undefined : await startPostgres();
  project.provide('postgresUrl', postgres?.url ?? process.env.TEST_DATABASE_URL);
  return () => postgres?.remove();
}
