import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { startBroker } from '../../broker/start.js';
import { messageOf } from '../../contracts/input-error.js';
import { Pipeline } from './demo/pipeline.js';
import { playStory } from './demo/story.js';

process.env.PACT_DO_NOT_TRACK = 'true';
const folder = mkdtempSync(join(tmpdir(), 'troth-demo-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit());

try {
  const { values } = parseArgs({ options: { keep: { type: 'boolean' }, port: { type: 'string', default: '0' } } });
  if (!/^\d+$/.test(values.port)) throw new Error('--port takes a number, such as 9292.');
  const broker = await startBroker({
    logLevel: 'error',
    port: Number(values.port),
    databaseUrl: `sqlite:${join(folder, 'troth.db')}`,
  });
  process.exitCode = 1;
  await playStory(new Pipeline(broker.url, folder));
  process.exitCode = 0;
  console.log('\nEvery answer was the expected one.');
  if (values.keep) console.log(`Browse the result at ${broker.url}\nCtrl-C stops the broker.`);
  else {
    console.log('To browse the result: npm run demo -- --keep');
    await broker.close();
  }
} catch (error) {
  console.error(`\nThe demo failed. ${messageOf(error)}`);
  process.exit(1);
}
