import { expect } from 'vitest';

import { verifyProvider } from '../../verifier/verify-provider.js';
import { testBroker } from '../support/broker.js';
import { folderWith } from '../support/folders.js';
import { trothHere } from '../support/in-process.js';
import { pactOf, startProvider } from '../verifier/provider.js';
import { bodyIn, headersIn, jsonIn, v4Body } from './gherkin/fixtures.js';
import type { StepDefinition } from './gherkin/run-feature.js';

export const worldFor = (version: string) => () => ({
  version,
  /** The rows of the feature's table of interactions, by number. */
  defined: {},
  /** The rows that the provider answers, and the messages that it produces by description. */
  served: [],
  messages: {},
  /** One interaction for each pact. */
  files: [],
  inBroker: {},
  stateStatus: 200,
  options: {},
});

/** A body as the world's specification version writes it. */
function written(body, { version }) {
  if (!body) return undefined;
  if (version === '4.0') return v4Body(body);
  if (body.contentType?.includes('json')) return JSON.parse(body.bytes.toString());
  return body.bytes.toString(body.contentType?.startsWith('image/') ? 'base64' : 'utf8');
}

function partOf(headerCell, bodyCell, contentType?) {
  const body = bodyIn(bodyCell);
  const type = contentType || body?.contentType;
  return { body, headers: Object.fromEntries([...headersIn(headerCell), ...(type ? [['Content-Type', type]] : [])]) };
}

const responseOf = (row) => partOf(row['response headers'], row['response body'], row['response content']);

function httpInteraction(world, number) {
  const row = world.defined[number];
  const [request, response] = [partOf(row.headers, row.body), responseOf(row)];
  return {
    ...(world.version === '4.0' && { type: 'Synchronous/HTTP' }),
    description: `interaction ${number}`,
    request: {
      method: row.method,
      path: row.path,
      query: row.query || undefined,
      headers: request.headers,
      body: written(request.body, world),
    },
    response: {
      status: Number(row.response),
      headers: response.headers,
      body: written(response.body, world),
      matchingRules: jsonIn(row['response matching rules']),
    },
  };
}

const unescaped = (cell: string) => cell.replaceAll('\\"', '"');
const metadataOf = (pairs) =>
  Object.fromEntries(pairs.map(([key, value]) => [key, value.startsWith('JSON:') ? jsonIn(value) : value]));

function message(world, description, cell, metadata = {}) {
  const body = bodyIn(unescaped(cell));
  return {
    ...(world.version === '4.0' && { type: 'Asynchronous/Messages' }),
    description,
    contents: written(body, world),
    metadata: { contentType: body.contentType, ...metadata },
  };
}

/** What the end of a step such as "a Pact file … is to be verified" adds to the interaction. */
function detailsFrom(ending: string, table) {
  const [, state] = /provider state "(.*)"/.exec(ending) ?? [];
  if (state) return { providerState: state };
  if (ending === '') return {};
  if (ending === ', but is marked pending') return { pending: true };
  if (ending === ' with the following provider states defined:') {
    return {
      providerStates: table.rows.map((row) => ({
        name: row['State Name'],
        params: JSON.parse(row.Parameters ?? '{}'),
      })),
    };
  }
  expect(ending).toBe(' with the following comments:');
  const ofType = (wanted) => table.rows.filter(({ type }) => type === wanted).map(({ comment }) => comment);
  return { comments: { text: ofType('text'), testname: ofType('testname')[0] } };
}

function answer(world, { method, url, body }) {
  if (url === '/states') return { status: world.stateStatus };
  if (url === '/messages') {
    const { contentType, bytes, metadata } = world.messages[JSON.parse(body).description];
    const encoded = Buffer.from(JSON.stringify(metadata)).toString('base64');
    return { headers: { 'Content-Type': contentType ?? 'text/plain', 'Pact-Message-Metadata': encoded }, body: bytes };
  }
  const row = world.served.find(
    (each) => each.method === method && each.path + (each.query ? `?${each.query}` : '') === url,
  );
  if (!row) return { status: 500 };
  return { status: Number(row.response), headers: responseOf(row).headers, body: responseOf(row).body?.bytes };
}

async function runVerification(world) {
  const { url } = (world.provider = await startProvider((request) => answer(world, request)));
  const pact = (interaction, consumer) => {
    const document = pactOf([interaction], { consumer, version: world.version });
    return 'contents' in interaction && !interaction.type
      ? { ...document, interactions: undefined, messages: [interaction] }
      : document;
  };
  world.folder = folderWith(Object.fromEntries(world.files.map((each, at) => [`${at}.json`, pact(each, `c${at}`)])));
  let source: object = { pacts: [world.folder] };
  if (world.files.length === 0) {
    const broker = (world.broker = await testBroker());
    for (const [number, interaction] of Object.entries(world.inBroker)) {
      await broker.call('PUT', `/pacts/provider/orders/consumer/c${number}/version/1`, pact(interaction, `c${number}`));
    }
    source = { provider: 'orders', providerAppVersion: '1', broker: { baseUrl: broker.url } };
  }
  const states = world.hasCallback && { stateChangeUrl: `${url}/states`, stateChangeTeardown: true };
  world.result = await verifyProvider({
    providerBaseUrl: url,
    messageUrl: `${url}/messages`,
    ...source,
    ...states,
    ...world.options,
  });
}

const stateCalls = ({ provider }) =>
  provider.requests.filter(({ url }) => url === '/states').map(({ body }) => JSON.parse(body));

async function publishedFor(world, number) {
  const { matrix } = await world.broker.get(`/matrix?q[][pacticipant]=c${number}&q[][pacticipant]=orders`);
  return matrix.map(({ verificationResult }) => verificationResult?.success ?? null);
}

async function expectPrinted(world, words: string) {
  const { url } = world.provider;
  world.printed ??= await trothHere([
    'verify',
    '--pact',
    world.folder,
    '--provider-base-url',
    url,
    '--message-url',
    `${url}/messages`,
  ]);
  expect(world.printed.stdout).toContain(words);
}

const PATHS = {
  'Response status did not match': /^status$/,
  'Headers had differences': /^header\./,
  'Metadata had differences': /^metadata\./,
  'Body had differences': /^\$/,
};

function expectError(world, error: string, pending: boolean) {
  const cause =
    error === 'State change request failed'
      ? { category: 'state' }
      : {
          mismatches: expect.arrayContaining([expect.objectContaining({ path: expect.stringMatching(PATHS[error]) })]),
        };
  expect(world.result.pacts.flatMap(({ interactions }) => interactions)).toContainEqual(
    expect.objectContaining({ pending, ...cause }),
  );
}

export const providerSteps: StepDefinition[] = [
  [
    /^the following HTTP interactions have been defined:$/,
    (world, { rows }) => rows.forEach((row) => (world.defined[row.No] = row)),
  ],
  [
    /^a provider is started that returns the responses? from interactions? "?(\d+(?:, \d+)*)"?(?:, with the following changes:)?$/,
    (world, numbers, changes) =>
      world.served.push(...numbers.split(', ').map((number) => ({ ...world.defined[number], ...changes?.rows[0] }))),
  ],
  [
    /^a provider is started that can generate the "(\w+)" message with "(.*)"(?: and the following metadata:)?$/,
    (world, name, cell, table) =>
      (world.messages[name] = { ...bodyIn(unescaped(cell)), metadata: metadataOf(table?.cells.slice(1) ?? []) }),
  ],
  [
    /^a Pact file for interaction (\d+) is to be verified from a Pact broker$/,
    (world, number) => (world.inBroker[number] = httpInteraction(world, number)),
  ],
  [
    /^a Pact file for interaction (\d+) is to be verified(.*)$/,
    (world, number, ending, table) =>
      world.files.push({ ...httpInteraction(world, number), ...detailsFrom(ending, table) }),
  ],
  [
    /^a Pact file for "(\w+)":"(.*)" is to be verified with the following metadata:$/,
    (world, name, cell, { cells }) => world.files.push(message(world, name, cell, metadataOf(cells.slice(1)))),
  ],
  [
    /^a Pact file for "(\w+)":"(.*)" is to be verified(.*)$/,
    (world, name, cell, ending, table) =>
      world.files.push({ ...message(world, name, cell), ...detailsFrom(ending, table) }),
  ],
  [
    /^a Pact file for "(\w+)" is to be verified with the following:$/,
    (world, name, { cells }) => {
      const row = Object.fromEntries(cells);
      const metadata = metadataOf(row.metadata?.split('; ').map((pair) => pair.split('=')) ?? []);
      world.files.push({ ...message(world, name, row.body, metadata), matchingRules: jsonIn(row['matching rules']) });
    },
  ],
  [/^publishing of verification results is enabled$/, (world) => (world.options.publish = true)],
  [
    /^a provider state callback is configured(, but will return a failure)?$/,
    (world, fails) => Object.assign(world, { hasCallback: true, stateStatus: fails ? 500 : 200 }),
  ],
  [
    /^a request filter is configured to make the following changes:$/,
    (world, { rows }) =>
      (world.options.requestFilter = ({ headers }) =>
        void Object.assign(headers, Object.fromEntries(headersIn(rows[0].headers)))),
  ],
  [/^the verification is run$/, runVerification],
  [
    /^the verification will (NOT )?be successful$/,
    (world, not) => expect(world.result).toMatchObject({ success: !not, problems: [] }),
  ],
  [/^the verification results will contain a "(.*)" error$/, (world, error) => expectError(world, error, false)],
  [/^there will be a pending "(.*)" error$/, (world, error) => expectError(world, error, true)],
  [
    /^a verification result will NOT be published back$/,
    async (world) => expect(await publishedFor(world, 1)).toEqual([null]),
  ],
  [
    /^a (successful|failed) verification result will be published back for (?:the )?interaction \{(\d+)\}$/,
    async (world, outcome, number) => expect(await publishedFor(world, number)).toEqual([outcome === 'successful']),
  ],
  [
    /^the provider state callback will be called (before|after) the verification is run$/,
    ({ provider }, when) => expect(provider.requests.at(when === 'before' ? 0 : -1).url).toBe('/states'),
  ],
  [
    /^the provider state callback will receive a (setup|teardown) call (?:with )?"(.*)" (?:as the provider state parameter|and the following parameters:)$/,
    (world, action, state, table) => {
      const params = Object.fromEntries(
        Object.entries<string>(table?.rows[0] ?? {}).map(([key, json]) => [key, JSON.parse(json)]),
      );
      expect(stateCalls(world)).toContainEqual({ action, state, params });
    },
  ],
  [
    /^the provider state callback will NOT receive a teardown call$/,
    (world) => expect(stateCalls(world).map(({ action }) => action)).toEqual(['setup']),
  ],
  [
    /^a warning will be displayed that there was no provider state callback configured for provider state "(.*)"$/,
    (world, state) => expectPrinted(world, `Nothing set up the provider state "${state}"`),
  ],
  [
    /^the request to the provider will contain the header "(.*): (.*)"$/,
    ({ provider }, name, value) => expect(provider.requests[0].headers[name.toLowerCase()]).toBe(value),
  ],
  [/^the comment "(.*)" will have been printed to the console$/, expectPrinted],
  [
    /^the "(.*)" will displayed as the original test name$/,
    (world, name) => expectPrinted(world, `Test name: ${name}`),
  ],
];
