import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DOMParser } from '@xmldom/xmldom';
import { expect, it } from 'vitest';
import { run, troth, trothCommand } from '../support/commands.js';
import { folderWith } from '../support/folders.js';
import { asking, pactFile, replay, startProvider } from './provider.js';

it('explains a failure, and prints a command that reruns just that interaction', async () => {
  const provider = await startProvider((_, response) => {
    response.sendDate = false;
    return { headers: { Connection: 'close', 'Content-Length': 15 }, body: { total: '9.5' } };
  });
  const failing = { ...asking('GET /orders/7', { body: { total: 9.5 } }), description: "an order's total (gross)" };
  const pact = pactFile([asking('GET /health'), failing]);
  const { code, stdout } = await troth([
    'verify',
    '--pact',
    pact,
    '--provider-base-url',
    provider.url,
    '-H',
    'X-Key=opensesame',
  ]);
  const { traceparent } = provider.requests[1].headers;
  const rerun = `troth verify --pact ${pact} --provider-base-url ${provider.url} --filter-description '^an order'\\''s total \\(gross\\)$' --header X-Key="$X_KEY"`;
  expect(code).toBe(1);
  expect(stdout).toBe(`web → orders (${pact})
  1/2 passed  GET /health
  2/2 FAILED  an order's total (gross)

web → orders: an order's total (gross) (assertion)
  $.total: Expected 9.5, but got "9.5".
    expected: 9.5
    actual:   "9.5"

  > GET ${provider.url}/orders/7
  > traceparent: ${traceparent}
  > X-Key: [redacted]
  < 200
  < content-type: application/json
  < connection: close
  < content-length: 15
  <
  < {"total":"9.5"}

  Trace: ${traceparent.slice(3, 35)}
  Rerun: ${rerun}

Failed: 1 pact, 1 interaction passed, 1 failed.
`);

  await run(['sh', '-c', rerun.replace('troth', '"$0" "$1"'), ...trothCommand], { env: { X_KEY: 'again' } });
  expect(provider.requests.slice(2).map(({ url, headers }) => [url, headers['x-key']])).toEqual([
    ['/orders/7', 'again'],
  ]);
});

it('writes reports in which control characters and markup stay text, and numbers stay exact', async () => {
  const odd = '\u001b[2J\u0000</testcase>]]> | <img src=x>\n::error::';
  const provider = await startProvider(() => ({
    headers: { 'Content-Type': 'application/json' },
    body: `{"id":9007199254740993,"note":"\u009b"}`,
  }));
  const pact = pactFile([{ ...asking('GET /', { body: { id: 1, gone: true } }), description: odd }, asking('GET /')]);
  const [json, junit, markdown] = ['r.json', 'new/r.xml', 'r.md'].map((name) => join(folderWith(), name));
  const words = ['verify', '--pact', pact, '--provider-base-url', provider.url, '--json', json];
  const { stdout } = await troth([...words, '--junit', junit, '--markdown', markdown]);
  const [jsonText, xml, summary] = [json, junit, markdown].map((file) => readFileSync(file, 'utf8'));

  for (const text of [stdout, jsonText, xml, summary]) expect(text).not.toMatch(/(?!\n)\p{Cc}|^\s*::error/mu);
  expect(jsonText).toContain('"actual": 9007199254740993,');
  expect(JSON.parse(jsonText).pacts[0].interactions[0]).toMatchObject({
    description: odd,
    category: 'assertion',
    mismatches: expect.arrayContaining([expect.objectContaining({ path: '$.gone', expected: true, actual: null })]),
  });
  const root = new DOMParser({ onError: (_, message) => expect.fail(message) }).parseFromString(
    xml,
    'text/xml',
  ).documentElement;
  expect(['tests', 'failures'].map((name) => root.getAttribute(name))).toEqual(['2', '1']);
  expect(root.getElementsByTagName('testcase')).toHaveLength(2);
  expect(summary).toContain('| web → orders | 1 | 0 | 1 | 0 | 0 |');
  expect(summary).toContain('\\| \\<img src=x\\>');

  const again = JSON.parse((await troth([...words, '--last-failed', '--output', 'json'])).stdout);
  expect(again.pacts[0].skipped).toEqual([{ description: 'GET /', reason: 'filtered' }]);
});

it('hides secrets wherever they appear', async () => {
  const provider = await startProvider(({ headers }) => ({
    headers: { 'Set-Cookie': 'sid=SECRET-cookie; Path=/' },
    body: {
      echo: `You sent ${headers.authorization.slice(7)} as ${headers['x-tenant']}`,
      user: { accessToken: 'SECRET-"token"' },
    },
  }));
  const request = {
    query: { api_key: ['SECRET-query'], page: ['2'] },
    body: { name: 'ann', password: 'SECRET-password' },
  };
  const [result] = await replay(
    [
      asking(
        'POST /login',
        { headers: { 'Set-Cookie': 'a' }, body: { echo: '', user: { accessToken: 1 } } },
        { request },
      ),
    ],
    provider,
    {
      headers: { Authorization: 'Bearer SECRET-bearer', 'X-Tenant': 'SECRET-tenant' },
    },
  );
  expect(JSON.stringify(result)).not.toContain('SECRET');
  expect([result.request.url, result.request.body, result.response.body]).toEqual([
    `${provider.url}/login?api_key=[redacted]&page=2`,
    '{"name":"ann","password":"[redacted]"}',
    '{"echo":"You sent [redacted] as [redacted]","user":{"accessToken":"[redacted]"}}',
  ]);
});

it("takes the Rust verifier's flags", async () => {
  const provider = await startProvider();
  const { port } = new URL(provider.url);
  const words = [
    '-f',
    pactFile([asking('GET /a')]),
    '--hostname',
    '127.0.0.1',
    '--port',
    port,
    '--base-path',
    'v1',
    '-n',
    'orders',
  ];
  const env = {
    PACT_PROVIDER_STATE_CHANGE_URL: `${provider.url}/states`,
    PACT_PROVIDER_STATE_CHANGE_TEARDOWN: 'false',
  };
  expect((await troth(['verify', ...words], { env })).code).toBe(0);
  expect(provider.requests.map(({ url }) => url)).toEqual(['/states', '/v1/a']);
});

it('exits 2 with the place of a malformed pact', async () => {
  const pact = join(folderWith({ 'pact.json': '{"interactions": [}' }), 'pact.json');
  expect(await troth(['verify', '--pact', pact, '--provider-base-url', (await startProvider()).url])).toEqual({
    code: 2,
    stdout: '',
    stderr: `${pact} is not valid JSON: unexpected "}", at line 1, column 19.\n`,
  });
});

it('loads the XML parser and rare charsets when a reply needs them', async () => {
  const body = Buffer.from([...Buffer.from('<name>'), 0x93, 0xfa, ...Buffer.from('</name>')]);
  const provider = await startProvider(() => ({ headers: { 'Content-Type': 'text/xml; charset=Shift_JIS' }, body }));
  const expecting = (name) =>
    asking('GET /', { headers: { 'Content-Type': 'text/xml' }, body: `<name>${name}</name>` });
  const pact = pactFile([expecting('日'), expecting('月')]);
  const { stdout } = await troth(['verify', '--pact', pact, '--provider-base-url', provider.url, '-o', 'json']);
  expect(JSON.parse(stdout).pacts[0].interactions.map(({ success }) => success)).toEqual([true, false]);
});
