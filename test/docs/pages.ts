import { chmodSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { root, run, trothCommand } from '../support/commands.js';
import { folderWith } from '../support/folders.js';

/** The text of each fenced block of a language in a page. */
export function blocksOf(page, language) {
  const text = readFileSync(join(root, page), 'utf8');
  return [...text.matchAll(/^ *```(\w*)\n(.*?)^ *```/gms)].flatMap(([, name, block]) =>
    name === language ? block : [],
  );
}

/** Runs lines as a shell would that has `troth` on its PATH. */
export function shellIn(cwd, env) {
  const bin = folderWith({ troth: `#!/bin/sh\nexec ${trothCommand.map((word) => `'${word}'`).join(' ')} "$@"\n` });
  chmodSync(join(bin, 'troth'), 0o755);
  const PATH = bin + delimiter + process.env.PATH;
  return (line) => run(['bash', '-ec', line], { cwd, env: { NO_COLOR: '1', ...env, PATH } });
}

/** The `troth` commands in a page's shell blocks, each with the lines that continue it. */
export function commandsOf(page) {
  const text = [...blocksOf(page, 'sh'), ...blocksOf(page, 'console')].join('');
  return [...text.matchAll(/^(?:\$ )?(troth (?:.*\\\n)*.*)/gm)].map(([, line]) => line);
}

/** Runs a module in a folder that holds these files and has Troth installed. */
export function runExample(script, files = {}) {
  const cwd = folderWith({ ...files, 'example.mjs': script });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(root, join(cwd, 'node_modules/troth'));
  return run([process.execPath, 'example.mjs'], { cwd, env: { NO_COLOR: '1' } });
}
