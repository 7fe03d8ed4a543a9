import { join } from 'node:path';
import { expect, test } from 'vitest';
import { engines, testBroker } from '../support/broker.js';
import { folderWith } from '../support/folders.js';
import { trothHere } from '../support/in-process.js';
import { answersOf, exportOf, recordsIn, varietyOf } from './answers.js';
import { playHistory, seeds } from './histories.js';

const directions = engines.map((from, index) => [from, engines.at(index - 1)]);

test.each(directions.flatMap(([from, to]) => seeds(from).map((seed) => ({ from, to, seed }))))(
  'history $seed gives the same answers after a move from $from to $to',
  async ({ from, to, seed }) => {
    const [source, target] = [await testBroker(from), await testBroker(to)];
    await playHistory(source, seed);
    const file = join(folderWith(), 'a history.jsonl.gz');

    expect(await trothHere(['export', file, '-b', source.url])).toMatchObject({ code: 0, stderr: '' });
    expect(await trothHere(['import', file, '-b', target.url])).toMatchObject({ code: 0, stderr: '' });

    const answers = await answersOf(source);
    expect(await answersOf(target)).toEqual(answers);
    expect([...varietyOf(answers)]).toEqual(expect.arrayContaining([true, false, null]));
    expect(recordsIn(await exportOf(target))).toEqual(recordsIn(await exportOf(source)));
    expect(await trothHere(['import', file, '-b', target.url])).toEqual({
      code: 0,
      stdout: 'There was nothing new to import.\n',
      stderr: '',
    });
  },
);
