import { readFileSync } from 'node:fs';
import { beforeEach, expect, test } from 'vitest';
import { BrokerClient } from '../../index.js';
import { testBroker } from '../support/broker.js';
import { folderWith } from '../support/folders.js';
import { trothHere } from '../support/in-process.js';

let broker: BrokerClient;

beforeEach(async () => {
  broker = new BrokerClient({ baseUrl: (await testBroker()).url });
  await says('create-environment --name production --production --contact-name Ops');
});

const troth = (line) => trothHere(line, { PACT_BROKER_BASE_URL: broker.baseUrl });

async function says(line) {
  const { code, stdout, stderr } = await troth(line);
  expect({ code, stderr }, line).toEqual({ code: 0, stderr: '' });
  return stdout;
}

const json = async (line) => JSON.parse(await says(`${line} --output json`));
const failure = (message, code = 1) => ({ code, stdout: '', stderr: expect.stringContaining(message) });

const pactsFor = (path) =>
  folderWith({
    'web-orders.json': {
      consumer: { name: 'web' },
      provider: { name: 'orders' },
      interactions: [{ description: path, request: { method: 'GET', path }, response: { status: 200 } }],
    },
  });

async function verified(consumerVersion, providerApplicationVersion, success = true) {
  const { _links } = await broker.request('GET', `/pacts/provider/orders/consumer/web/version/${consumerVersion}`);
  await broker.request('POST', _links['pb:publish-verification-results'].href, {
    json: { success, providerApplicationVersion },
  });
}

test('BrokerClient does the main job', async () => {
  const question = { versions: [{ pacticipant: 'web', version: '1' }], toEnvironment: 'production' };
  await broker.publishPacts({ paths: [pactsFor('/a')], version: '1', branch: 'main' });
  await says('create-or-update-version -a orders -e 7');
  await broker.recordDeployment({ pacticipant: 'orders', version: '7', environment: 'production' });
  expect(await broker.canIDeploy(question)).toMatchObject({
    deployable: false,
    unknown: 1,
    reasons: [{ waitingHelps: expect.any(Boolean) }],
  });

  await verified('1', '7');
  expect(await broker.canIDeploy(question)).toMatchObject({ deployable: true, unknown: 0, reasons: [] });
});

test('--merge adds to a published pact, where a plain publish is refused', async () => {
  await says(`publish '${pactsFor('/a')}' -a 1`);
  expect(await troth(`publish '${pactsFor('/b')}' -a 1`)).toEqual(failure('409'));
  await says(`publish '${pactsFor('/b')}' -a 1 --merge`);

  const { interactions } = await broker.request('GET', '/pacts/provider/orders/consumer/web/version/1');
  expect(interactions.map(({ description }) => description)).toEqual(['/a', '/b']);
  expect(await says('list-latest-pact-versions')).toMatch(/\nweb +\| 1 +\| orders +\| 2/);
});

test('an environment keeps what an update does not name', async () => {
  const [{ uuid }] = (await json('list-environments'))._embedded.environments;
  await says(`update-environment --uuid ${uuid} --display-name Live`);
  expect(await says(`describe-environment --uuid ${uuid}`)).toMatch(
    /Name: production\nDisplay Name: Live\nProduction: true\n.*Contacts:\n {2}Name: Ops\n/s,
  );

  expect(await json(`update-environment --uuid ${uuid} --production false`)).toMatchObject({
    displayName: 'Live',
    production: false,
  });
  expect(await says(`delete-environment --uuid ${uuid}`)).toBe('Deleted the environment production.\n');
  expect((await json('list-environments'))._embedded.environments).toEqual([]);
});

test('a pacticipant is created, and then updated', async () => {
  const command = "create-or-update-pacticipant --name 'Café/API'";
  expect(await says(`${command} --main-branch trunk --breaking-change-policy report`)).toBe(
    'Created the pacticipant Café/API.\n',
  );
  expect(await says(`${command} --breaking-change-policy all`)).toBe('Updated the pacticipant Café/API.\n');
  expect(await json("describe-pacticipant --name 'Café/API'")).toMatchObject({
    mainBranch: 'trunk',
    breakingChangePolicy: 'all',
  });
});

test('versions get branches and tags, and keep their build URL', async () => {
  await says(`publish '${pactsFor('/a')}' -a 1+é/x --branch feat/x --build-url https://example.org/1`);
  expect(await json('create-or-update-version -a web -e 1+é/x')).toMatchObject({
    number: '1+é/x',
    buildUrl: 'https://example.org/1',
  });
  await says('create-or-update-version -a web -e 1+é/x --tag a b');
  expect(await troth('create-version-tag -a web -e 2 -t c')).toEqual(failure('web has no version 2.'));
  await says('create-version-tag -a web -e 2 -t c --auto-create-version');

  expect(await says('describe-version -a web --latest a')).toBe('NUMBER | TAGS\n-------|-----\n1+é/x  | a b\n');
  expect(await says('describe-version -a web -o id')).toBe('2\n');

  await says('delete-branch -a web --branch feat/x');
  expect(await troth('delete-branch -a web --branch feat/x')).toEqual(failure('404'));
  expect(await says('delete-branch -a web --branch feat/x --no-error-when-not-found')).toBe(
    'web has no branch feat/x.\n',
  );
});

test('an undeployment ends only the named instance', async () => {
  const where = '-a orders --environment production';
  await says('create-or-update-version -a orders -e 1');
  await says(`record-deployment ${where} -e 1 --application-instance blue`);
  await says(`record-deployment ${where} -e 1 --target green`);

  expect(await json(`record-undeployment ${where} --application-instance blue`)).toMatchObject([
    { applicationInstance: 'blue', currentlyDeployed: false },
  ]);
  expect(await troth(`record-undeployment ${where}`)).toEqual(
    failure('It is there as application instance "green". Choose'),
  );
  expect(await troth('record-undeployment -a ordrs --environment production')).toEqual(failure('"orders"?'));
  expect(await troth('record-deployment -a orders -e 1 --environment prodution')).toEqual(failure('"production"'));
});

test('says how a version comes to exist, when one that does not is deployed', async () => {
  await says('create-or-update-version -a orders -e 1');
  expect(await troth('record-deployment -a orders -e 2 --environment production')).toEqual(
    failure('orders has no version 2.\nA version exists once its build has published something'),
  );
});

test("a line break in a user's text starts no line of its own", async () => {
  await says(['create-or-update-pacticipant', '--name', 'web', '--display-name', 'a\u001b[2J\n::error::b']);
  expect(await says('describe-pacticipant --name web')).toContain('Display Name: a\\u001b[2J\\n::error::b\n');
});

test('the end of support ends only the named release', async () => {
  const where = '-a app --environment production';
  for (const version of ['1', '2']) {
    await says(`create-or-update-version -a app -e ${version}`);
    await says(`record-release ${where} -e ${version}`);
  }
  await says(`record-support-ended ${where} -e 1`);

  const { code, stdout } = await troth(`record-support-ended ${where} -e 1 -o json`);
  expect([code, JSON.parse(stdout)]).toEqual([
    1,
    { error: { message: 'app 1 is not a supported release in production. These are: 2.' } },
  ]);
});

test('an approval is recorded, listed and revoked', async () => {
  await says('create-or-update-pacticipant --name orders');
  expect(await troth('approve --provider orders --change c1')).toEqual(failure('An approval needs a reason.', 2));
  await says("approve --provider orders --change c1 --change c2 --reason 'Not read' --approved-by ops");
  await says('approve --provider orders --change c1 --revoke');

  expect((await json('approve --provider orders --list'))._embedded.approvals).toMatchObject([
    { changeId: 'c2', reason: 'Not read', approvedBy: 'ops' },
  ]);
  expect(await says('approve --provider orders --list')).toMatch(/\nc2 +\| ops .*\| Not read\n$/);
});

test('plan prints what docs/plans.md shows, and exits 1 when there is no plan', async () => {
  for (const version of ['1', '2', '3', '4']) await says(`publish '${pactsFor(`/${version}`)}' -a ${version}`);
  for (const [web, orders, success] of [
    ['1', '1'],
    ['1', '2'],
    ['2', '2'],
    ['3', '3'],
    ['2', '1', false],
    ['1', '3', false],
    ['3', '1', false],
  ]) {
    await verified(web, orders, success);
  }
  for (const name of ['web', 'orders']) await says(`record-deployment -a ${name} -e 1 --environment production`);

  const examples = [...readFileSync('docs/plans.md', 'utf8').matchAll(/^\$ troth (.*)\n([^`]*)/gm)];
  expect(examples).toHaveLength(2);
  for (const [, line, output] of examples) expect(await says(line)).toBe(output);

  expect(await troth('plan -a web -e 4 --to-environment production')).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^No: .*orders 1/s),
  });
  expect(await troth('plan -a web -e 2 -a web -e 3 --to-environment production')).toEqual(failure('web', 2));
});
