import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { run, trothCommand } from '../support/commands.js';
import { folderWith } from '../support/folders.js';
import { trothHere, wordsOf } from '../support/in-process.js';
import { scriptedServer } from '../support/scripted-server.js';

const yes = { json: { summary: { deployable: true, unknown: 0 }, notices: [], matrix: [] } };
const no = { json: { summary: { deployable: false, unknown: 0 }, notices: [], matrix: [] } };
const unknown = { json: { summary: { deployable: null, unknown: 1 }, notices: [], matrix: [] } };
const question = 'can-i-deploy -a web -e 1 --to-environment production';

async function ask(line, replies = [yes], env = {}) {
  const { url, requests } = await scriptedServer(...replies);
  const result = await trothHere(line, { PACT_BROKER_BASE_URL: url, ...env });
  return { ...result, queries: requests.map((request) => decodeURIComponent(request.url)) };
}

describe('the question', () => {
  const web = 'q[][pacticipant]=web';
  test.each([
    [question, `${web}&q[][version]=1&latestby=cvp&environment=production`],
    ['can_i_deploy -a=web --version=1 --to_environment=a=b', `${web}&q[][version]=1&latestby=cvp&environment=a=b`],
    ['can-i-deploy -a web --latest', `${web}&q[][latest]=true&latestby=cvp&latest=true`],
    ['can-i-deploy -a web -l dev --to prod', `${web}&q[][latest]=true&q[][tag]=dev&latestby=cvp&latest=true&tag=prod`],
    [
      'can-i-deploy -a web --main-branch -a orders --branch feat/x',
      `${web}&q[][latest]=true&q[][mainBranch]=true&q[][pacticipant]=orders&q[][latest]=true&q[][branch]=feat/x&latestby=cvpv`,
    ],
    [
      'can-i-deploy -a web --all prod --no-main-branch -a orders -e 2 --limit 5',
      `${web}&q[][tag]=prod&q[][pacticipant]=orders&q[][version]=2&latestby=cvpv&limit=5`,
    ],
    [
      'can-i-deploy --ignore search -e 3 -a web -e 1 --ignore ads',
      `${web}&q[][version]=1&latestby=cvp&latest=true&ignore[][pacticipant]=search&ignore[][version]=3&ignore[][pacticipant]=ads`,
    ],
    ['can-i-merge -a web -e 1', `${web}&q[][version]=1&latestby=cvp&latest=true&mainBranch=true`],
  ])('%s', async (line, query) => {
    expect(await ask(line)).toMatchObject({ code: 0, queries: [`/matrix?${query}`] });
  });

  test('each gate reads its own variables', async () => {
    const env = { PACT_BROKER_CAN_I_MERGE_IGNORE: 'ads, search,', PACT_BROKER_CAN_I_MERGE_DRY_RUN: 'true' };
    expect(await ask('can-i-merge -a web -e 1', [no], env)).toMatchObject({
      code: 0,
      queries: [expect.stringMatching(/true&ignore\[]\[pacticipant]=ads&ignore\[]\[pacticipant]=search$/)],
    });
    expect(await ask(question, [no], env)).toMatchObject({ code: 1, queries: [expect.not.stringContaining('ignore')] });
  });

  test.each([
    ['-a web', 'No version of web is named.'],
    ['-e 1 -a web', '--version must come after the --pacticipant'],
    ['-a web -e 1 -e 2', 'names a second version of web'],
    ['-a web -e --to-environment production', '--version has no value. Is a variable not set?'],
    ["-a web -e 1 --to-environment ''", 'It is empty. Is a variable not set?'],
    ["-a web --latest ''", 'It is empty.'],
    ['-a web -e 1 --to-enviroment production', 'Did you mean --to-environment?'],
    ['-a web -e 1 —to-environment production', 'starts with a long dash'],
    ['-a web -e 1 production', 'too many arguments'],
    ['-a web -e 1 --retry-while-unknown lots', 'Give a whole number.'],
    ['-a web -e 1 --dry-run=maybe', '--dry-run is true or false'],
    ['-a web -e 1 -u me -k secret', 'not both'],
  ])('%s is refused before it is asked', async (flags, message) => {
    expect(await ask(`can-i-deploy ${flags}`)).toEqual({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining(message),
      queries: [],
    });
  });
});

describe('the exit code', () => {
  test.each([
    no,
    unknown,
    { text: '' },
    { status: 204, text: '' },
    { text: '<html>Sign in</html>' },
    { text: '{"summary":{"deployable":tr' },
    { json: {} },
    { json: [] },
    { json: true },
    { json: { summary: {} } },
    { json: { summary: { deployable: 'true' } } },
    { json: { summary: { deployable: 1 } } },
    { ...yes, status: 500 },
  ])('is 1 for %j', async (reply) => {
    const { code, stdout } = await ask(question, [reply]);
    expect({ code, stdout }).toEqual({ code: 1, stdout: expect.not.stringContaining('Yes') });
  });

  test.each([
    ['--dry-run', 0],
    ['--dry-run=true', 0],
    ['--dry-run=false', 1],
    ['--dry-run false', 1],
    ['--dry-run --no-dry-run', 1],
    ['--skip-dry-run', 1],
  ])('of a no with %s is %i', async (flags, code) => {
    expect(await ask(`${question} ${flags}`, [no])).toMatchObject({ code });
  });

  test('of a dry run is 0 even when the broker fails, and it does not wait', async () => {
    expect(await ask(`${question} --dry-run`, [{ status: 500, text: '' }])).toMatchObject({ code: 0 });
    expect((await ask(`${question} --dry-run --retry-while-unknown 9`, [unknown])).queries).toHaveLength(1);
  });

  test.each([
    ['42', 42],
    ['0', 1],
    ['256', 1],
    ['', 1],
  ])('of a no, when set to "%s", is %i', async (setting, code) => {
    expect(await ask(question, [no], { PACT_BROKER_CAN_I_DEPLOY_EXIT_CODE_BETA: setting })).toMatchObject({ code });
  });

  test.each([
    [[unknown, unknown, yes], 0, 3],
    [[unknown, no], 1, 2],
    [[unknown], 1, 4],
  ])('follows the last answer when it waits for results (%#)', async (replies, expected, asked) => {
    const { code, queries } = await ask(`${question} --retry-while-unknown 3 --retry-interval 0.01`, replies);
    expect([code, queries.length]).toEqual([expected, asked]);
  });

  test.each([
    [{ json: { summary: { deployable: false, success: 0, failed: 1 } } }, 1],
    [unknown, 0],
    [{ status: 500, text: '' }, 0],
  ])('of verification-required is 1 only when there is a result (%#)', async (reply, code) => {
    expect(await ask('verification-required -a web -e 1 -a orders -e 2', [reply])).toMatchObject({ code });
  });
});

describe('the answer', () => {
  const row = (version, verificationResult, more = {}) => ({
    consumer: { name: 'web', version: { number: '1' } },
    provider: { name: 'orders', version: version && { number: version } },
    verificationResult,
    ...more,
  });

  test("from Troth shows each reason once, and the broker's other notices", async () => {
    const json = {
      ...no.json,
      headline: 'No: web 1 cannot go to production.',
      reasons: [
        {
          kind: 'verification-failed',
          message: 'orders 2 failed\n  in "an order"\nWaiting will not help.',
          waitingHelps: false,
          next: 'troth verify',
        },
      ],
      notices: [
        { type: 'error', text: 'orders 2 failed', restates: true },
        { type: 'warning', text: 'The spec has drifted.\u001b[2J' },
      ],
      matrix: [row('2', { success: false }, { evidence: 'spec' })],
      _links: { 'troth:page': { href: 'https://broker.example.org/matrix' } },
    };
    expect((await ask(question, [{ json }])).stdout).toBe(`No: web 1 cannot go to production.

  orders 2 failed
    in "an order"

  Waiting will not help.
  Next: troth verify

  The spec has drifted.\\u001b[2J

CONSUMER | C.VERSION | PROVIDER | P.VERSION | SUCCESS?        | RESULT#
---------|-----------|----------|-----------|-----------------|--------
web      | 1         | orders   | 2         | false [by spec] |

Details: https://broker.example.org/matrix
`);
  });

  test('from a Pact Broker gets a headline of its own', async () => {
    const result = { success: true, _links: { self: { href: 'https://broker.example.org/results/1' } } };
    const json = {
      ...yes.json,
      notices: [{ type: 'success', text: 'All passed' }],
      matrix: [row('2', result), row(null, null, { ignored: true })],
    };
    expect((await ask(question, [{ json }])).stdout).toBe(`Yes: web 1 can go to production.

  All passed

CONSUMER | C.VERSION | PROVIDER | P.VERSION | SUCCESS?      | RESULT#
---------|-----------|----------|-----------|---------------|--------
web      | 1         | orders   | 2         | true          | 1
web      | 1         | orders   | ???       | ??? [ignored] |

1. https://broker.example.org/results/1
`);
  });

  test.each([no, { status: 400, json: { errors: ['No such environment'] } }])(
    'as JSON is the reply and nothing else (%#)',
    async (reply) => {
      expect(JSON.parse((await ask(`${question} -o json --dry-run`, [reply])).stdout)).toEqual(reply.json);
    },
  );

  test('is coloured only when asked, and NO_COLOR wins', async () => {
    const line = 'Yes: web 1 can go to production.';
    expect((await ask(question, [yes], { NO_COLOR: '', FORCE_COLOR: '1' })).stdout).toBe(
      `\u001b[32m${line}\u001b[39m\n`,
    );
    expect((await ask(question, [yes], { NO_COLOR: '1', FORCE_COLOR: '1' })).stdout).toBe(`${line}\n`);
  });
});

test('the built command loads neither the server nor a native module', async () => {
  const { url } = await scriptedServer(no);
  const folder = folderWith({
    'watch.cjs': `
      const loaded = [];
      process.dlopen = (_, file) => loaded.push(file);
      process.on('exit', () => console.error(JSON.stringify([...loaded, ...Object.keys(require.cache)])));`,
  });
  const [node, main] = trothCommand;
  const { code, stdout, stderr } = await run(
    [node, '--require', join(folder, 'watch.cjs'), main, ...wordsOf(question), '-b', url],
    { env: { NO_COLOR: '1' } },
  );
  const loaded = JSON.parse(stderr).map((file) => /node_modules.([\w@-]+)/.exec(file)?.[1] ?? /[\w.-]+$/.exec(file)[0]);

  expect({ code, stdout }).toEqual({ code: 1, stdout: 'No: web 1 cannot go to production.\n' });
  expect(new Set(loaded)).toEqual(new Set(['watch.cjs', 'main.cjs']));
});
