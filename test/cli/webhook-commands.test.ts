import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../support/folders.js';
import { trothHere } from '../support/in-process.js';
import { scriptedServer } from '../support/scripted-server.js';

async function sentBy(line, json = { uuid: 'u1' }) {
  const { url, requests } = await scriptedServer({ json });
  const result = await trothHere(`${line} -b ${url}`);
  return {
    ...result,
    sent: requests.map(({ method, url, body, headers }) => [method, url, JSON.parse(body), headers.authorization]),
  };
}

test("create-webhook takes curl's flags, where -u is the webhook's user and not the broker's", async () => {
  const file = join(folderWith({ 'body.json': '\uFEFF{"pact": "${pactbroker.pactUrl}"}\r\n' }), 'body.json');
  const flags = `-X POST -H 'A: b:c' 'D: e' --header=F:g -d '@${file}' -u me:p:w --consumer-label ui --provider orders --description CI`;

  expect(
    await sentBy(
      `create-webhook https://example.org/hook ${flags} --contract_published --provider-verification-failed --no-contract-content-changed`,
    ),
  ).toEqual({
    code: 0,
    stdout: 'Saved the webhook with UUID u1.\n',
    stderr: '',
    sent: [
      [
        'POST',
        '/webhooks',
        {
          description: 'CI',
          events: [{ name: 'contract_published' }, { name: 'provider_verification_failed' }],
          consumer: { label: 'ui' },
          provider: { name: 'orders' },
          request: {
            url: 'https://example.org/hook',
            method: 'POST',
            headers: { A: 'b:c', D: 'e', F: 'g' },
            body: { pact: '${pactbroker.pactUrl}' },
            username: 'me',
            password: 'p:w',
          },
        },
        undefined,
      ],
    ],
  });
});

test('create-or-update-webhook sends a body that is not JSON as text', async () => {
  const { sent } = await sentBy(
    'create-or-update-webhook --uuid u1 -X POST -H A:b https://example.org/hook -d {a=1} --contract-published',
  );
  expect(sent).toMatchObject([
    ['PUT', '/webhooks/u1', { request: { url: 'https://example.org/hook', body: '{a=1}' } }, undefined],
  ]);
});

test.each([
  ['', 'No event is named.'],
  ['--contract-published --consumer web --consumer-label ui', 'cannot be used with'],
  ['--contract-published -H Accept', 'Write it as "Name: value".'],
  ['--contract-published -d @missing.json', 'Cannot read missing.json'],
])('a webhook with "%s" is refused', async (flags, message) => {
  expect(await sentBy(`create-webhook https://example.org/hook -X POST ${flags}`)).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining(message),
    sent: [],
  });
});

test("test-webhook shows the broker's log", async () => {
  expect(await sentBy('test-webhook --uuid u1', { success: false, logs: 'HTTP 500\n' })).toEqual({
    code: 0,
    stdout: 'HTTP 500\nThe webhook failed.\n',
    stderr: '',
    sent: [['POST', '/webhooks/u1/execute', {}, undefined]],
  });
});

test('create-webhook refuses an empty file as its body', async () => {
  const file = join(folderWith({ 'body.json': '\n' }), 'body.json');
  expect(await sentBy(`create-webhook https://example.org/hook -X POST -d '@${file}' --contract-published`)).toEqual({
    code: 1,
    stdout: '',
    stderr: `${file} is empty. Leave out --data to send no body.\n`,
    sent: [],
  });
});
