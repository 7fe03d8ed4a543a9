import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { freePort } from '../../bench/ports.js';
import { asking, replay, startProvider, verdicts } from './provider.js';

const json = { 'Content-Type': 'application/json' };

describe('the request', () => {
  it('goes out as the pact wrote it, under the base path', async () => {
    const provider = await startProvider();
    await replay(
      [
        asking('GET /files/a%2Fb/../c'),
        asking('GET /café', {}, { request: { query: { tag: ['a b', 'c&d'] } } }),
        asking('GET /search', {}, { request: { headers: { ...json, 'Content-Length': '999' }, body: { q: 'é' } } }),
      ],
      { url: `${provider.url}/api/` },
    );
    expect(provider.requests.map(({ url, body }) => [url, body])).toEqual([
      ['/api/files/a%2Fb/../c', ''],
      ['/api/caf%C3%A9?tag=a%20b&tag=c%26d', ''],
      ['/api/search', '{"q":"é"}'],
    ]);
  });

  it("takes the user's headers in place of the pact's, and then the request filter's changes", async () => {
    const provider = await startProvider();
    await replay(
      [asking('GET /', {}, { request: { headers: { authorization: 'old', Accept: 'text/csv' } } })],
      provider,
      {
        headers: { Authorization: 'Bearer new' },
        requestFilter: (request) => {
          request.headers['X-Signed'] = `${request.method} ${request.headers.Authorization}`;
        },
      },
    );
    expect(provider.requests[0].headers).toMatchObject({
      authorization: 'Bearer new',
      accept: 'text/csv',
      'x-signed': 'GET Bearer new',
    });
  });

  it('carries a traceparent of its own, whose id is in the result', async () => {
    const provider = await startProvider();
    const results = await replay([asking('GET /a'), asking('GET /b')], provider);
    const sent = provider.requests.map(
      ({ headers }) => /^00-([\da-f]{32})-[\da-f]{16}-01$/.exec(headers.traceparent)[1],
    );
    expect(results.map(({ traceId }) => traceId)).toEqual(sent);
    expect(new Set(sent).size).toBe(2);
  });

  it('fails alone when HTTP cannot carry it', async () => {
    const provider = await startProvider();
    const results = await replay(
      [asking('GET /', {}, { request: { headers: { 'X-A': 'a\r\nX-B: b' } } }), asking('GET /')],
      provider,
    );
    expect(verdicts(results)).toEqual([
      expect.stringMatching(/^assertion \| HTTP cannot carry this request/),
      'passed',
    ]);
  });

  it('shares one connection with the others', async () => {
    const provider = await startProvider();
    let connections = 0;
    provider.server.on('connection', () => (connections += 1));
    await replay([asking('GET /a'), asking('GET /b'), asking('GET /c')], provider);
    expect(connections).toBe(1);
  });
});

describe('the reply', () => {
  it.each([
    ['gzip', gzipSync],
    ['deflate', deflateSync],
    ['deflate', deflateRawSync],
    ['br', brotliCompressSync],
    ['gzip, BR', (bytes) => brotliCompressSync(gzipSync(bytes))],
  ])('is unpacked from %s', async (coding, pack) => {
    const provider = await startProvider(() => ({
      headers: { ...json, 'Content-Encoding': coding },
      body: pack('{"a":1}'),
    }));
    const results = await replay([asking('GET /', { body: { a: 1 } }), asking('GET /', { body: { a: 2 } })], provider);
    expect(verdicts(results)).toEqual(['passed', 'assertion | $.a']);
  });

  it('is refused when it unpacks without bound', async () => {
    const body = Buffer.concat(Array(65).fill(gzipSync(Buffer.alloc(2 ** 20))));
    const provider = await startProvider(() => ({ headers: { 'Content-Encoding': 'gzip' }, body }));
    expect(verdicts(await replay([asking('GET /')], provider))).toEqual([
      'assertion | The reply unpacks to more than the limit of 64 MB.',
    ]);
  });

  it('is cut short in the result when it is large', async () => {
    const provider = await startProvider(() => ({ body: { lines: Array(100_000).fill('teapot') } }));
    const [result] = await replay([asking('GET /', { body: { lines: 1 } })], provider);
    expect(verdicts([result])).toEqual(['assertion | $.lines']);
    expect(JSON.stringify(result).length).toBeLessThan(10_000);
  });

  it('fails, and the run goes on, when a regular expression backtracks on it without end', async () => {
    const provider = await startProvider(() => ({ body: { name: `${'a'.repeat(60)}!` } }));
    const matchingRules = { body: { '$.name': { matchers: [{ match: 'regex', regex: '^(a+)+$' }] } } };
    const results = await replay([asking('GET /', { body: { name: 'a' }, matchingRules }), asking('GET /')], provider);
    expect(results.map(({ success }) => success)).toEqual([false, true]);
    expect(results[0].mismatches[0].message).toContain('backtracks too much');
  });

  it('is not followed when it redirects', async () => {
    const provider = await startProvider(({ url }) =>
      url === '/old' ? { status: 302, headers: { Location: '/new' } } : {},
    );
    expect(verdicts(await replay([asking('GET /old')], provider))).toEqual(['assertion | status']);
  });

  it('is an auth failure only when the pact did not expect the refusal', async () => {
    const provider = await startProvider(() => ({ status: 401 }));
    const results = await replay([asking('GET /'), asking('GET /', { status: 401 })], provider);
    expect(verdicts(results)).toEqual(['auth | status', 'passed']);
  });

  it('fails with GraphQL errors that the pact does not expect', async () => {
    const reply = { data: { order: null }, errors: [{ message: 'The database is down.' }] };
    const provider = await startProvider(() => ({ body: reply }));
    const posting = (query) => ({ request: { headers: json, body: { query } } });
    const results = await replay(
      [
        asking('POST /api', { body: { data: { order: null } } }, posting('# mine\nquery { order { id } }')),
        asking('GET /api', {}, { request: { query: { query: ['{ order { id } }'] } } }),
        asking('POST /api', { body: reply }, posting('{ order { id } }')),
        asking('POST /search', { body: { data: { order: null } } }, posting('teapots')),
      ],
      provider,
    );
    expect(verdicts(results)).toEqual(['assertion | $.errors', 'assertion | $.errors', 'passed', 'passed']);
  });
});

describe('a provider in trouble', () => {
  it('that is down is a connection failure', async () => {
    const url = `http://127.0.0.1:${await freePort()}`;
    expect(verdicts(await replay([asking('GET /')], { url }, { retries: 0 }))).toEqual([
      `connection | No reply from ${url}: the connection was refused. Check the URL, and start the provider or give --wait-for.`,
    ]);
  });

  it('that hangs, or trickles without end, is a timeout and is not asked again', async () => {
    const provider = await startProvider(({ url }, response) => {
      if (url === '/hang') return;
      const timer = setInterval(() => response.write('.'), 10);
      response.on('close', () => clearInterval(timer));
    });
    const results = await replay([asking('GET /hang'), asking('GET /trickle')], provider, { requestTimeoutMs: 500 });
    expect(verdicts(results)).toEqual([
      `timeout | ${provider.url} did not answer within 500 ms. --request-timeout sets this limit.`,
      `timeout | ${provider.url} did not finish its reply within 500 ms. --request-timeout sets this limit.`,
    ]);
    expect(provider.requests).toHaveLength(2);
  });

  it('that floods is cut off', async () => {
    const chunk = Buffer.alloc(2 ** 20);
    const provider = await startProvider(
      (_, response) => void response.on('drain', () => response.write(chunk)).write(chunk),
    );
    expect(verdicts(await replay([asking('GET /')], provider))).toEqual([
      'assertion | The reply is larger than the limit of 64 MB.',
    ]);
  });

  it('that drops a connection once is flaky, and a mismatch is never tried again', async () => {
    const provider = await startProvider((_, response) => {
      if (provider.requests.length > 1) return {};
      response.writeHead(200, { 'Content-Length': 10 }).write('half', () => response.destroy());
    });
    const results = await replay([asking('GET /a'), asking('GET /b', { status: 201 })], provider);
    expect(verdicts(results)).toEqual(['flaky', 'assertion | status']);
    expect(provider.requests.map(({ url }) => url)).toEqual(['/a', '/a', '/b']);
  });

  it('that drops every connection is soon no longer retried', async () => {
    const provider = await startProvider((_, response) => void response.destroy());
    const results = await replay(
      [...'abcde'].map((name) => asking(`GET /${name}`)),
      provider,
      { retries: 1 },
    );
    expect(results.map(({ category }) => category)).toEqual(Array(5).fill('connection'));
    expect(provider.requests.map(({ url }) => url[1]).join('')).toBe('aabbccde');
  });

  it('that is right but slow fails the maximum response time', async () => {
    const provider = await startProvider(() => new Promise((resolve) => setTimeout(resolve, 30, {})));
    expect(verdicts(await replay([asking('GET /')], provider, { maxResponseTimeMs: 5 }))).toEqual([
      expect.stringMatching(/^timeout \| The reply took \d+ ms, and --max-response-time is 5\.$/),
    ]);
  });

  it('that is still starting is waited for, up to a limit', async () => {
    const provider = await startProvider(({ url }) => ({
      status: url === '/never' || provider.requests.length < 3 ? 503 : 200,
    }));
    expect(verdicts(await replay([asking('GET /')], provider, { waitFor: '/health' }))).toEqual(['passed']);
    expect(provider.requests.map(({ url }) => url)).toEqual(['/health', '/health', '/health', '/']);
    await expect(replay([asking('GET /')], provider, { waitFor: '/never', waitTimeoutMs: 300 })).rejects.toThrow(
      'The provider was not ready after 300 ms.',
    );
  });
});
