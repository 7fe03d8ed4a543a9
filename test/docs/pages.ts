import { chmodSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { root, run, trothCommand } from '../support/commands.js';
import { folderWith } from '../support/folders.js';

/** The text of each fenced block of a language in a page. */
export function blocksOf(page, language) {
  const text = readFileSync(join(root, page), 'utf8');
  return [...text.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(([, block]) => block);
}

/** Runs lines as a shell would that has `troth` on its PATH. */
export function shellIn(cwd, env) {
  const bin = folderWith({ troth: `#!/bin/sh\nexec ${trothCommand.map((word) => `'${word}'`).join(' ')} "$@"\n` });
  chmodSync(join(bin, 'troth'), 0o755);
  const PATH = bin + delimiter + process.env.PATH;
  return (line) => run(['bash', '-ec', line], { cwd, env: { NO_COLOR: '1', ...env, PATH } });
}
