import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { publicSurface } from './surface.js';

const file = join(import.meta.dirname, 'surface.txt');
const namesIn = (surface) =>
  new Set(
    [...surface].flatMap(([subject, members]) => [subject, ...members.map((member) => `${subject} | ${member}`)]),
  );

test('every public name that was released is still there, and new ones are pinned', async () => {
  const surface = await publicSurface();
  const lines = readFileSync(file, 'utf8')
    .split('\n')
    .filter(Boolean)
    .map((line) => line.split(' | '));
  const pinned = namesIn(lines.map(([subject, members]) => [subject, members?.split(' ') ?? []]));
  const current = namesIn(surface);

  expect(
    [...pinned].filter((name) => !current.has(name)),
    'Programs rely on these names',
  ).toEqual([]);
  if (process.env.PIN_NEW_NAMES) {
    writeFileSync(
      file,
      [...surface]
        .map(([subject, members]) => `${[subject, members.join(' ')].filter(Boolean).join(' | ')}\n`)
        .join(''),
    );
  } else {
    expect(
      [...current].filter((name) => !pinned.has(name)),
      'Promise these for good with PIN_NEW_NAMES=1',
    ).toEqual([]);
  }
});
