import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { wholeProgram } from '../../cli/program.js';
import { troth } from '../support/commands.js';
import { trothHere } from '../support/in-process.js';

const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const names = (await wholeProgram()).commands.map((command) => command.name());

test.each(['', 'help', '--help', '-h'])('"troth %s" lists the commands', async (line) => {
  expect(await trothHere(line)).toEqual({
    code: 0,
    stdout: expect.stringMatching(/Gate a release:\n {2}can-i-deploy/),
    stderr: '',
  });
});

test.each(['help publish', 'publish --help', 'publish pacts -h'])('"troth %s" explains the command', async (line) => {
  expect(await trothHere(line)).toEqual({
    code: 0,
    stdout: expect.stringMatching(/^Usage: troth publish /),
    stderr: '',
  });
});

test.each(names)('the help of %s has an example', async (name) => {
  expect((await trothHere(`help ${name}`)).stdout).toMatch(new RegExp(`Examples:.*troth ${name}`, 's'));
});

test.each(['--version', 'version'])('"troth %s" prints the version', async (word) => {
  expect(await troth([word])).toEqual({ code: 0, stdout: `${version}\n`, stderr: '' });
});

test.each(['can-i-deplyo -a web -e 1', 'help can-i-deplyo'])(
  '"troth %s" fails, and suggests the nearest command',
  async (line) => {
    expect(await trothHere(line)).toEqual({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining('Did you mean can-i-deploy?'),
    });
  },
);

test.each([
  ['list-environments', 1],
  ['plan -a web -e 1 --to-environment test', 2],
])('%s says how to name a broker', async (line, code) => {
  expect(await trothHere(line, { PACT_BROKER_BASE_URL: undefined })).toEqual({
    code,
    stdout: '',
    stderr: 'No broker is named. Give --broker-base-url URL, or set PACT_BROKER_BASE_URL.\n',
  });
});
