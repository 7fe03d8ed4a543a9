import { expect, test } from 'vitest';
import { wholeProgram } from '../../cli/program.js';
import { hasRubyClient, rubyBrokerCommand, run } from '../support/commands.js';

const rubyHelp = async (...words) => (await run([...rubyBrokerCommand, 'help', ...words])).stdout;

test.skipIf(!hasRubyClient)('every command and flag in the help of the real pact-broker client exists', async () => {
  const { commands } = await wholeProgram();
  // `help` and `tree` come with its command-line library.
  const names = [...(await rubyHelp()).matchAll(/^ {2}pact-broker (?!help|tree)([\w-]+)/gm)].map(([, name]) => name);
  const missing = [];
  let compared = 0;
  await Promise.all(
    names.map(async (name) => {
      const command = commands.find((each) => each.name() === name);
      if (!command) missing.push(name);
      const taken = new Set();
      for (const [, short, long, value] of (await rubyHelp(name)).matchAll(/^ +(?:(-\w), +)?\[?(--[\w-]+)(=?).*#/gm)) {
        const option = command?.options.find((each) => each.long === long);
        // Where two flags claim one letter, the first has it.
        const hasShort = short === undefined || taken.has(short) || option?.short === short;
        if (!option || !hasShort || option.isBoolean() !== (value === '')) missing.push(`${name} ${long}`);
        taken.add(short);
        compared += 1;
      }
    }),
  );

  expect(missing).toEqual([]);
  expect(names).toHaveLength(25);
  expect(compared).toBeGreaterThan(200);
});
