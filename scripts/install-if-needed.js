// Lets `npm start` and `npm test` work in a fresh clone. It runs before anything is installed, so it imports only Node's own modules.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

if (!existsSync('node_modules/.package-lock.json')) {
  console.log('Installing dependencies. SQLite may compile for a few minutes.');
  const { status } = spawnSync('npm ci --include=dev', {
    shell: true,
    stdio: 'inherit',
    env: { ...process.env, PACT_DO_NOT_TRACK: 'true', SCARF_ANALYTICS: 'false' },
  });
  process.exitCode = status ?? 1;
}
