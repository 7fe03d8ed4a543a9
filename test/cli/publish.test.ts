import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../support/folders.js';
import { trothHere } from '../support/in-process.js';
import { scriptedServer } from '../support/scripted-server.js';

const published = { json: { notices: [{ type: 'success', text: 'Published.' }] } };
const interaction = (description, status = 200) => ({
  description,
  providerState: 'an order',
  request: { method: 'GET', path: '/' },
  response: { status },
});
const pact = (consumer = 'web', interactions = [interaction('é')]) => ({
  consumer: { name: consumer },
  provider: { name: 'orders' },
  interactions,
});

/** `DIR` in the line stands for a folder with the files. */
async function publish(line, files, { replies = [published], env = {} } = {}) {
  const { url, requests } = await scriptedServer(...replies);
  const folder = join(
    folderWith(Object.fromEntries(Object.entries(files).map(([name, file]) => [`my pacts/${name}`, file]))),
    'my pacts',
  );
  const result = await trothHere(`publish ${line.replace(/DIR(\S*)/g, `'${folder}$1'`)}`, {
    PACT_BROKER_BASE_URL: url,
    ...env,
  });
  const bodies = requests.map(({ body }) => JSON.parse(body));
  const texts = bodies.flatMap(({ contracts }) =>
    contracts.map(({ content }) => Buffer.from(content, 'base64').toString()),
  );
  return { ...result, stderr: result.stderr.replaceAll(folder, 'DIR'), bodies, texts };
}

test('sends the version, its branch and tags, and the pact', async () => {
  expect(
    await publish('DIR -a 1 -h main -t a b --tag=c --build-url https://example.org/1 --merge', { 'a.json': pact() }),
  ).toEqual({
    code: 0,
    stdout: 'Published.\n',
    stderr: '',
    texts: [JSON.stringify(pact())],
    bodies: [
      {
        pacticipantName: 'web',
        pacticipantVersionNumber: '1',
        branch: 'main',
        tags: ['a', 'b', 'c'],
        buildUrl: 'https://example.org/1',
        contracts: [
          {
            consumerName: 'web',
            providerName: 'orders',
            specification: 'pact',
            contentType: 'application/json',
            content: expect.any(String),
            onConflict: 'merge',
          },
        ],
      },
    ],
  });
});

test.each([
  '-a 1 --tag dev DIR',
  '--tag dev -a 1 DIR/a.json',
  'DIR/*.json --consumer_app_version 1 -t dev',
  'DIR DIR/a.json -a 1 -t dev -t dev',
])('finds the pact in: %s', async (line) => {
  expect(await publish(line, { 'a.json': pact() })).toMatchObject({
    code: 0,
    bodies: [{ tags: ['dev'] }],
    texts: [JSON.stringify(pact())],
  });
});

test('keeps numbers as they are spelled', async () => {
  const text = JSON.stringify(pact()).replace('"status":200', '"status":200,"body":[10.0,1e3,12345678901234567890]');
  expect((await publish('DIR -a 1', { 'a.json': text })).texts).toEqual([text]);
});

test('reads a folder as people leave it', async () => {
  const saved = Buffer.from(`\uFEFF${JSON.stringify(pact(), null, 2).replaceAll('\n', '\r\n')}`, 'utf16le');
  const files = {
    'A.JSON': saved,
    '._A.JSON': '\0',
    'notes.txt': 'hello',
    'package.json': { name: 'web' },
    'old/a.json': pact('old'),
  };
  expect(await publish('DIR -a 1', files)).toMatchObject({
    code: 0,
    texts: [JSON.stringify(pact())],
    stderr:
      'Left out DIR/old: a folder within a folder is searched only if it is named too.\n' +
      'Left out DIR/package.json: it is not a pact.\n',
  });
});

test('joins the files of one pair', async () => {
  const [a, b, c] = ['a', 'b', 'c'].map((name) => interaction(name));
  const { texts } = await publish('DIR -a 1', { '1.json': pact('web', [a, b]), '2.json': pact('web', [b, c]) });
  expect(texts).toEqual([JSON.stringify(pact('web', [a, b, c]))]);
});

test.each([
  ['DIR -a 1', { 'a.json': pact(), 'b.json': '{"consumer":' }, 'DIR/b.json is not valid JSON'],
  ['DIR -a 1', { 'a.json': pact(), 'b.json': { ...pact(), provider: {} } }, 'DIR/b.json does not name its provider'],
  [
    'DIR -a 1',
    { 'a.json': pact(), 'b.json': pact('web', [interaction('é', 404)]) },
    'DIR/a.json and DIR/b.json both have "é"',
  ],
  ['DIR/a.json -a 1', { 'a.json': { name: 'web' } }, 'DIR/a.json is not a pact'],
  ['DIR/b.json -a 1', { 'a.json': pact() }, 'Cannot read DIR/b.json: there is no such file'],
  ['DIR/b*.json -a 1', { 'a.json': pact() }, 'No file matches DIR/b*.json'],
  ['DIR -a 1', { 'notes.txt': '' }, 'There are no pacts in DIR'],
  ['DIR', { 'a.json': pact() }, 'Give it with --consumer-app-version'],
])('sends nothing when the input is bad (%#)', async (line, files, message) => {
  expect(await publish(line, files)).toMatchObject({ code: 1, bodies: [], stderr: expect.stringContaining(message) });
});

test('goes on to the next consumer after a refusal, and fails at the end', async () => {
  const conflict = { status: 409, json: { notices: [{ type: 'error', text: 'Other content' }] } };
  const { code, stdout } = await publish(
    'DIR -a 1 -o json',
    { 'a.json': pact('app'), 'b.json': pact('web') },
    { replies: [conflict, published] },
  );
  expect([code, JSON.parse(stdout)]).toEqual([1, [conflict.json, published.json]]);
});

test('does not take an empty reply for a publication', async () => {
  expect(await publish('DIR -a 1', { 'a.json': pact() }, { replies: [{ text: '' }] })).toMatchObject({
    code: 1,
    stdout: '',
  });
});

test('takes from the CI system what the flags leave out', async () => {
  const env = {
    GITHUB_SHA: 'abc',
    GITHUB_HEAD_REF: 'feat/x',
    GITHUB_SERVER_URL: 'https://example.org',
    GITHUB_REPOSITORY: 'shop/web',
    GITHUB_RUN_ID: '7',
  };
  expect((await publish('DIR -rg --branch main', { 'a.json': pact() }, { env })).bodies).toMatchObject([
    {
      pacticipantVersionNumber: 'abc',
      branch: 'main',
      tags: ['feat/x'],
      buildUrl: 'https://example.org/shop/web/actions/runs/7',
    },
  ]);
});
