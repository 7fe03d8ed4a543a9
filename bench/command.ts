import { sqliteIn } from './databases.js';
import { consumer, playRounds } from './estate.js';
import { node, printTable, race, startTroth, trothScript } from './measure.js';

/** `troth can-i-deploy` as a whole process, against a real broker. */
export async function benchCommand(folder: string): Promise<void> {
  const broker = await startTroth(await (await sqliteIn(folder)).create());
  await playRounds(broker.url, 1, 10);
  const question = [
    '--pacticipant',
    consumer,
    '--version',
    '10',
    '--to-environment',
    'live',
    '--broker-base-url',
    broker.url,
  ];
  const [floor, troth] = await race(
    [
      [node, '-e', '0'],
      [node, trothScript, 'can-i-deploy', ...question],
    ],
    31,
  );
  await broker.stop();
  if (!floor || !troth) return;
  printTable('The command', [
    ['Process', 'ms', 'Floors'],
    ['node -e 0', floor.ms, 1],
    ['troth can-i-deploy', troth.ms, troth.ms / floor.ms],
  ]);
}
