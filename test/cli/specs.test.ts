import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { buildSchema, graphql } from 'graphql';
import { describe, expect, onTestFinished, test } from 'vitest';
import { checkContract, diffSpecs } from '../../contracts/analysis/index.js';
import { run, troth, trothCommand } from '../support/commands.js';
import { folderWith } from '../support/folders.js';

const openApi = (schema) => `openapi: 3.0.3
paths:
  /orders:
    get:
      responses:
        '200':
          content:
            application/json:
              schema: ${schema}
`;
const order = '{ type: object, properties: { id: { type: string } } }';
const reading = (description, body) => ({
  description,
  request: { method: 'GET', path: '/orders' },
  response: { status: 200, body },
});
const decoded = ({ content }) => Buffer.from(content, 'base64').toString();

async function serverThat(answer) {
  const requests = [];
  const server = createServer(async (request, response) => {
    requests.push({ url: request.url, authorization: request.headers.authorization, body: await json(request) });
    response.end(JSON.stringify(await answer(requests.at(-1).body)));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  return { url: `http://127.0.0.1:${server.address().port}`, requests };
}

const broker = () => serverThat(() => ({ notices: [{ type: 'success', text: 'Stored.' }] }));

describe('troth diff', () => {
  const files = {
    'old schema/query.GRAPHQL': Buffer.from('\uFEFFtype Query {\r\n  a: Int\r\n}', 'utf16le'),
    'old schema/more/b.gql': 'extend type Query { b_c: Int }',
    'old schema/package.json': '{ not even JSON',
    'new.graphql': 'type Query { a: Int d: Int }',
  };
  const diff = async (...flags) => {
    const result = await troth(['diff', 'old schema', 'new.graphql', ...flags], { cwd: folderWith(files) });
    return { ...result, stdout: result.stdout.replace(/\b[\da-f]{12}\b/g, 'ID') };
  };

  test('lists the changes, worst first, and exits 1 on a breaking one', async () => {
    expect(await diff()).toEqual({
      code: 1,
      stderr: '',
      stdout: `Breaking
  Query.b_c: field was removed [graphql-field-removed ID]

Safe
  Query.d: field of type Int was added [graphql-field-added ID]

2 changes: 1 breaking, 0 dangerous, 1 safe.
`,
    });
  });

  test('writes Markdown in which names stay text', async () => {
    const { stdout } = await diff('--output', 'markdown');
    expect(stdout).toContain('| breaking | Query.b\\_c | field was removed | graphql-field-removed | ID |\n');
    expect(stdout).toContain('<details><summary>1 safe change</summary>');
  });

  test('finds no change between a split document and a whole one', async () => {
    const cwd = folderWith({
      'api/main.yml': openApi('{ $ref: order.yml }'),
      'api/order.yml': order,
      'whole.yaml': openApi(order),
    });
    const { code, stdout } = await troth(['diff', 'api', 'whole.yaml', '-o', 'json'], { cwd });
    expect([code, JSON.parse(stdout)]).toEqual([0, { breaking: false, changes: [] }]);
  });

  test.skipIf(process.platform === 'win32')('reads a spec from a pipe', async () => {
    const line = '"$@" diff <(cat new.graphql) new.graphql';
    const result = await run(['bash', '-c', line, 'bash', ...trothCommand], { cwd: folderWith(files) });
    expect(result).toEqual({ code: 0, stdout: 'No changes.\n', stderr: '' });
  });

  test('exits 2 when it cannot read one', async () => {
    const cwd = folderWith({ 'a.graphql': 'type Query {' });
    expect(await troth(['diff', 'a.graphql', 'a.graphql'], { cwd })).toEqual({
      code: 2,
      stdout: '',
      stderr: 'a.graphql, line 1, column 13: Syntax Error: Expected Name, found <EOF>.\n',
    });
  });
});

describe('troth check', () => {
  const check = (pact, ...flags) =>
    troth(['check', 'pacts', '--spec', 'api.yaml', ...flags], {
      cwd: folderWith({ 'api.yaml': openApi(order), 'pacts/web.json': pact, 'pacts/tsconfig.json': '{}' }),
    });

  test('says which interaction fails, and where', async () => {
    expect(
      await check({ interactions: [reading('read the id', { id: '1' }), reading('read the total', { total: 1 })] }),
    ).toEqual({
      code: 1,
      stderr: '',
      stdout: `compatible      read the id
incompatible    read the total
    response.body.total: is expected, but the document does not declare it

No: 1 compatible, 1 incompatible.
`,
    });
  });

  test('passes what it cannot check only when told to', async () => {
    const pact = { messages: [{ description: 'an event', contents: {} }] };
    expect(await check(pact)).toMatchObject({ code: 1, stdout: expect.stringContaining('Unknown: 1 not checked.') });
    expect(await check(pact, '--allow-unchecked')).toMatchObject({ code: 0 });
  });
});

describe('troth publish-spec', () => {
  const version = ['--provider', 'a/b', '--provider-app-version', '2', '--branch', 'main'];

  test('sends a split document as one', async () => {
    const { url, requests } = await broker();
    const cwd = folderWith({ 'api.yaml': openApi('{ $ref: order.yaml }'), 'order.yaml': order });
    const result = await troth(['publish-spec', 'api.yaml', ...version, '--verification-success', '-b', url], { cwd });

    expect(result).toEqual({ code: 0, stdout: 'Stored.\n', stderr: '' });
    const contract = {
      specification: 'oas',
      contentType: 'application/json',
      selfVerificationResults: { success: true },
    };
    expect(requests).toMatchObject([
      {
        url: '/provider-contracts/provider/a%2Fb/publish',
        body: { pacticipantVersionNumber: '2', branch: 'main', contract },
      },
    ]);
    expect((await diffSpecs(openApi(order), decoded(requests[0].body.contract))).changes).toEqual([]);
  });

  test('asks an endpoint for its schema, in older words if need be', async () => {
    const sdl = 'type Query { a(b: Int @deprecated): Int }';
    const endpoint = await serverThat(({ query }) =>
      query.includes('isOneOf')
        ? { errors: [{ message: 'Unknown field' }] }
        : graphql({ schema: buildSchema(sdl), source: query }),
    );
    const { url, requests } = await broker();
    await troth(['publish-spec', endpoint.url, '--header', 'Authorization: Bearer t', ...version, '-b', url]);

    expect(endpoint.requests.map(({ authorization }) => authorization)).toEqual(['Bearer t', 'Bearer t']);
    expect(requests[0].authorization).toBeUndefined();
    expect((await diffSpecs(sdl, decoded(requests[0].body.contract))).changes).toEqual([]);
  });
});

describe('troth publish-operations', () => {
  const publish = (files, url) =>
    troth(['publish-operations', '.', '--consumer', 'web', '--provider', 'shop', '-a', '1', '-b', url], {
      cwd: folderWith(files),
    });

  test('sends files and manifests as one document, in which namesake fragments stay apart', async () => {
    const { url, requests } = await broker();
    await publish(
      {
        'a.graphql': 'query A { ...F } fragment F on Query { a }',
        'b.graphql': 'query B { ...F ...Shared } fragment F on Query { b }',
        'shared/fragment.gql': 'fragment Shared on Query { a }',
        'persisted.json': { id1: 'query C { a }' },
        'package.json': { name: 'web' },
      },
      url,
    );

    const [contract] = requests[0].body.contracts;
    expect(contract).toMatchObject({ consumerName: 'web', providerName: 'shop', specification: 'graphql-operations' });
    const { interactions } = await checkContract(decoded(contract), 'type Query { a: Int }');
    expect(interactions.map(({ description, outcome }) => `${description} ${outcome}`)).toEqual([
      'A compatible',
      'B incompatible',
      'C compatible',
    ]);
  });

  test('sends nothing when a manifest is cut short', async () => {
    const { url, requests } = await broker();
    const result = await publish({ 'a.graphql': '{ a }', 'persisted.json': '{"id1": "query C { a }"' }, url);
    expect([result.code, result.stderr, requests]).toEqual([
      2,
      expect.stringContaining('persisted.json is not valid JSON'),
      [],
    ]);
  });
});
