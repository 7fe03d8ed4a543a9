import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { text } from 'node:stream/consumers';

export const root = resolve(import.meta.dirname, '../..');

/** Each is the start of a command line. */
export const trothCommand = [process.execPath, resolve(root, 'dist/cli/main.cjs')];
export const rubyBrokerCommand = [process.execPath, resolve(root, 'node_modules/pact-cli-ruby/bin/pact-broker.js')];
export const rubyPactflowCommand = [process.execPath, resolve(root, 'node_modules/pact-cli-ruby/bin/pactflow.js')];
export const rustPactCommand = [process.execPath, resolve(root, 'node_modules/pact-cli-rust/bin/pact.js')];

/** Its launcher breaks on a space in its own path. Tests that need it use `skipIf(!hasRubyClient)`. */
export const hasRubyClient = !/\s/.test(root);

/** Every program that has the commands of `pact-broker`. */
export const brokerClients = {
  ...(hasRubyClient && { Ruby: rubyBrokerCommand }),
  Rust: [...rustPactCommand, 'broker'],
  Troth: trothCommand,
};

/** Runs a program to its end without blocking, so that servers in this process can answer it. */
export async function run([program, ...words], { env = {}, cwd = root } = {}) {
  const child = spawn(program, words, { cwd, env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'pipe'] });
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  return { code, stdout, stderr };
}

export const troth = (words, options) => run([...trothCommand, ...words], options);
