import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { testBroker } from '../support/broker.js';
import { root } from '../support/commands.js';
import { folderWith } from '../support/folders.js';
import { blocksOf, shellIn } from './pages.js';

const page = 'docs/getting-started.md';

/** "…" stands for any text. */
const patternOf = (shown) =>
  new RegExp(
    `^${shown
      .trim()
      .replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')
      .replaceAll('…', '.*')}$`,
    's',
  );

test('the guide gives the answers that it shows, and the commands of Concepts work after it', async () => {
  const clone = folderWith();
  for (const folder of ['dist', 'examples']) symlinkSync(join(root, folder), join(clone, folder));
  const broker = await testBroker();
  const [, startProvider, setUp] = blocksOf(page, 'sh');
  const provider = spawn(process.execPath, startProvider.trim().replace('8080', '0').split(' ').slice(1), {
    cwd: clone,
  });
  onTestFinished(() => void provider.kill());
  const [providerUrl] = /http:\S+/.exec((await once(provider.stdout, 'data')).toString());
  const shell = shellIn(clone, {});
  const local = (text) =>
    text.replaceAll('http://127.0.0.1:8080', providerUrl).replaceAll('http://127.0.0.1:9292', broker.url);
  const type = (line) => shell(local(`shopt -s expand_aliases\n${setUp}${line}`));

  const steps = [
    ...blocksOf(page, 'console')
      .join('')
      .matchAll(/^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)/gm),
  ];
  expect(steps).toHaveLength(12);
  for (const [, line, shown] of steps) {
    const { code, stdout, stderr } = await type(line);
    expect(code, `${line}\n${stdout}${stderr}`).toBe(shown.startsWith('No:') ? 1 : 0);
    if (shown !== '') expect(stdout.trim()).toMatch(patternOf(shown));
  }

  const [{ id }] = (await broker.get('/can-i-deploy?pacticipant=orders&version=2.0.0&environment=production'))
    .breakingChanges;
  for (const block of blocksOf('docs/concepts.md', 'sh')) {
    expect(await type(`CHANGE_ID=${id}\n${block}`), block).toMatchObject({ code: 0 });
  }
  expect(await broker.get('/pacticipants/orders')).toMatchObject({ breakingChangePolicy: 'all' });
});
