import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { onTestFinished, vi } from 'vitest';
import { clientOf } from '../support/broker.js';
import { trothCommand } from '../support/commands.js';
import { folderWith } from '../support/folders.js';

/** `troth serve` in a process of its own, on a new SQLite file unless it is given a database. */
export async function servedBroker(env = {}, databaseUrl = `sqlite:${join(folderWith(), 'troth.sqlite')}`) {
  const [program, ...words] = [...trothCommand, 'serve', '--port', '0', '--database-url', databaseUrl];
  const child = spawn(program, words, { env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(child, 'close');
  onTestFinished(() => child.kill('SIGKILL') && exited);
  let output = '';
  child.stdout.on('data', (chunk) => (output += chunk));
  const url = await vi.waitUntil(() => /listening on (\S+)\n/.exec(output)?.[1], { timeout: 60_000, interval: 10 });
  return { ...clientOf(url), child, exited, output: () => output };
}

/** A request whose body the test writes itself. */
export function upload(url, method, headers = {}) {
  const sending = request(url, { method, headers, agent: false }).on('error', () => undefined);
  sending.flushHeaders();
  const reply = once(sending, 'response').then(async ([response]) => ({
    status: response.statusCode,
    body: JSON.parse(await text(response)),
  }));
  onTestFinished(() => void sending.destroy());
  return { sending, reply };
}
