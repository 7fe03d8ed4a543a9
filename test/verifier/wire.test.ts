import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { writeJson } from '../../contracts/json.js';
import { readJson } from '../../contracts/read-json.js';
import { verifyProvider } from '../../verifier/verify-provider.js';
import { regex, rulesOf } from '../contracts/pact/compare.js';
import { folderWith } from '../support/folders.js';
import { pactOf, startProvider } from './provider.js';

const [JSON_TYPE, TEXT, BYTES] = ['application/json', 'text/plain', 'application/octet-stream'];

const typed = (type, body, ...more) => ({ headers: [['Content-Type', type], ...more], body });
const json = (body, ...more) => typed(JSON_TYPE, body, ...more);
const lines = (name, ...values) => ({ headers: values.map((value) => [name, value]) });

const wanting = (type, body, rules?) => ({
  response: { headers: { 'Content-Type': type }, body, matchingRules: { body: rulesOf(rules) } },
});
const wantingJson = (text, rules?) => wanting(JSON_TYPE, readJson(text, 'the example'), rules);
const wantingHeader = (name, example, rule?) => ({
  response: { headers: { [name]: example }, matchingRules: { header: rulesOf(rule && { [name]: rule }) } },
});
const wantingBase64 = (contentType, bytes) => ({
  type: 'Synchronous/HTTP',
  response: { body: { content: bytes.toString('base64'), contentType, encoded: 'base64' } },
});

/** Replays one interaction against a provider that gives these very lines and bytes. */
async function exchange(interaction, { status = 200, headers = [], body = undefined } = {}) {
  const provider = await startProvider((_, response) => void response.writeHead(status, headers.flat()).end(body));
  const pact = writeJson(pactOf([{ request: {}, response: {}, ...interaction }]));
  const pacts = [join(folderWith({ 'pact.json': pact }), 'pact.json')];
  const { success } = await verifyProvider({ pacts, providerBaseUrl: provider.url, retries: 0 });
  return { success, request: provider.requests[0] };
}

const latin1 = (text) => Buffer.from(text, 'latin1');
const gzipped = ['Content-Encoding', 'gzip'];
const failedQuery = '\ufeff{"data":{},"errors":[{}]}';

// What the pact expects, the replies that pass, and those that fail.
it.each([
  [
    'a big integer',
    wantingJson('[18446744073709551617]'),
    [json('[18446744073709551617]')],
    [json('[1.8446744073709552e19]')],
  ],
  [
    'a number',
    wantingJson('[1]', { '$[0]': 'number' }),
    [json('[-0]'), json('[1e400]')],
    [json('[NaN]'), json('[01]')],
  ],
  ['an empty object', wantingJson('{}'), [json('{"a":1}')], [json(''), json(' '), json('\ufeff'), json('[]')]],
  ['false', wantingJson('false'), [json('false')], [json(''), json('0'), json('"false"')]],
  ['a JSON string', wantingJson('"42"'), [json('"42"')], [json('42')]],
  ['no content', { response: { status: 204, body: '' } }, [{ status: 204, headers: [gzipped] }], [{}]],
  [
    'the headers of a HEAD',
    { request: { method: 'HEAD' } },
    [json('{}', gzipped, ['Content-Length', '9'])],
    [{ status: 304 }],
  ],
  ['a key with a dot', wantingJson('{"a.b":1}', { "$['a.b']": 'type' }), [json('{"a.b":2}')], [json('{"a":{"b":1}}')]],
  [
    'an inherited name',
    wantingJson('{"__proto__":10.0}'),
    [json('{"__proto__":10}')],
    [json('{}'), json('{"__proto__":1.0}')],
  ],
  [
    'a list that is not empty, though the lists in it may be',
    wantingJson('[{"tags":[],"by":{}}]', { $: 'notEmpty' }),
    [json('[{"tags":[],"by":{}}]')],
    [json('[]'), json('[{}]')],
  ],
  [
    'text',
    wanting(TEXT, '€'),
    [typed(`${TEXT}; charset=windows-1252`, Buffer.of(0x80))],
    [typed(`${TEXT}; charset=latin1`, '€')],
  ],
  [
    'compressed JSON',
    wantingJson('{"a":1}'),
    [json(gzipSync('{"a":1}'), gzipped), json('{"a":1}', ['Content-Encoding', 'identity'])],
    [json(gzipSync('{"a":1}')), json('{"a":1}', gzipped), json(gzipSync('{"a":1}').subarray(0, -6), gzipped)],
  ],
  [
    'an image, and not its Base64',
    wanting('image/png', '/wA='),
    [typed('image/png', Buffer.of(255, 0))],
    [typed('image/png', '/wA=')],
  ],
  [
    'V4 bytes, and not their Base64',
    wantingBase64(BYTES, Buffer.of(255, 0)),
    [typed(BYTES, Buffer.of(255, 0))],
    [typed(BYTES, '/wA=')],
  ],
  [
    'V4 JSON in another charset',
    wantingBase64(`${JSON_TYPE}; charset=latin1`, latin1('["é"]')),
    [json('["é"]')],
    [json('["\ufffd"]')],
  ],
  [
    'a decimal in a header',
    wantingHeader('X-A', '1.5', 'decimal'),
    [lines('x-a', '2.50')],
    [lines('x-a', '2'), lines('x-a', '1.5', 'x')],
  ],
  [
    'one content type',
    wantingHeader('Content-Type', JSON_TYPE),
    [lines('content-type', `${JSON_TYPE}; note="a, b"`)],
    [lines('content-type', `${JSON_TYPE}; charset=utf-8`, 'text/html')],
  ],
  [
    'a cookie on a line of its own',
    wantingHeader('Set-Cookie', 'a=1; Secure', regex('a=.*Secure')),
    [lines('set-cookie', 'b=2', 'a=2; Secure')],
    [lines('set-cookie', 'a=1', 'b=2; Secure')],
  ],
  [
    'GraphQL data',
    { request: { method: 'POST', path: '/graphql' }, ...wantingJson('{"data":{}}') },
    [json('{"data":{},"errors":[]}'), json('{"data":{"errors":[1]},"errors":null}')],
    [json(failedQuery), json(Buffer.from(failedQuery, 'utf16le'))],
  ],
])('judges the replies to a pact that expects %s', async (_, interaction, good, bad) => {
  const passed = [];
  for (const reply of [...good, ...bad]) if ((await exchange(interaction, reply)).success) passed.push(reply);
  expect(passed).toEqual(good);
});

const posting = (text) => ({
  method: 'POST',
  headers: { 'Content-Type': JSON_TYPE },
  body: readJson(text, 'the body'),
});

it.each([
  [{ path: '/a b+c%20d' }, '/a%20b+c%20d'],
  [{ path: '//100%#😀' }, '//100%25%23%F0%9F%98%80'],
  [{ path: '/a?b=1', query: { c: ['2'] } }, '/a?b=1&c=2'],
  [{ query: { a: ['1+1', '%20', '', null], b: [] } }, '/?a=1%2B1&a=%2520&a=&a'],
  [{ query: readJson('{"n":[10.0,9007199254740993]}', 'the query') }, '/?n=10.0&n=9007199254740993'],
  [{ query: 'a=x+y&b=%2B é' }, '/?a=x+y&b=%2B%20%C3%A9'],
  [posting('{"__proto__":[10.0,9007199254740993]}'), '/ {"__proto__":[10.0,9007199254740993]}'],
  [{ ...posting('false'), method: 'delete' }, '/ false'],
])('sends %j', async (request, sent) => {
  const { url, body } = (await exchange({ request })).request;
  expect(`${url} ${body}`.trim()).toBe(sent);
});
