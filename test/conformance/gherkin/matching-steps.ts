import { expect } from 'vitest';
import { fieldsFrom } from '../../../contracts/pact/fields.js';
import { matchRequest, matchResponse } from '../../../contracts/pact/matching/match.js';
import { pactFrom } from '../../../contracts/pact/read.js';
import { requestOnWire, responseOnWire } from '../../../contracts/pact/wire.js';
import { bodyIn, headersIn, jsonIn, v4Body } from './fixtures.js';
import type { StepDefinition } from './run-feature.js';

/** A row of the suite as a pact's request or response. */
export function partIn(kind: 'request' | 'response', row: Record<string, string>) {
  const body = bodyIn(row.body);
  const contentType = row['content type'] || body?.contentType || (body && 'text/plain');
  const headers = [
    ...headersIn(row['raw headers'] ?? row.headers),
    ...(contentType ? [['Content-Type', contentType]] : []),
  ];
  const written = {
    method: row.method,
    path: row.path,
    query: row.query,
    status: row.status,
    headers: Object.fromEntries(fieldsFrom(headers)),
    body: body && v4Body({ ...body, contentType }),
    matchingRules: jsonIn(row['matching rules']),
    generators: jsonIn(row.generators),
  };
  const interaction = { type: 'Synchronous/HTTP', request: {}, response: {}, [kind]: written };
  return pactFrom({ interactions: [interaction] }, 'the scenario').interactions[0][kind];
}

const requestIn = (row) => requestOnWire(partIn('request', row));

/**
 * The suite quotes the Rust library's messages, and Troth has words of its own. So each quoted message stands for the
 * complaint that Troth must make in its place.
 */
const COMPLAINTS: [quoted: RegExp, ours: (...groups: string[]) => string][] = [
  [
    /^Expected '(.*)' \(String\) to be equal to '(.*)' /,
    (actual, expected) => `Expected "${expected}", but got "${actual}"`,
  ],
  [/^Expected '(.*)' to include '(.*)'/, (actual, part) => `includes "${part}", but got "${actual}"`],
  [/size (\d+)\) to have minimum size of (\d+)/, (size, least) => `at least ${least} item, but got ${size}`],
  [/size (\d+)\) to have maximum size of (\d+)/, (size, most) => `at most ${most} items, but got ${size}`],
  [/^Expected (.*) \(\w+\) to (?:be|match) (a number|an integer|a decimal number|a boolean)$/, got],
  [/^Expected (.*) \(\w+\) to be a (null) value/, got],
  [/Expected (.*) \(\w+\) to be the same type as .* \((\w+)\)/, (actual, type) => got(actual, TYPES[type])],
  [
    /^Expected (.*) to match a date pattern of '(.*)'/,
    (actual, format) => got(actual, `a date in the format ${format}`),
  ],
  [/content type '(.*)' but detected contents was '(.*)'/, (wanted, found) => `type ${wanted} and not ${found}`],
  [/^Expected status code (\d+) to be a Successful/, (status) => got(status, 'a status from 200 to 299')],
  [/\(String\) to not be empty/, () => 'not empty'],
  [/\(Array\) to not be empty/, () => 'at least 1 item, but got 0'],
  [/\(0 bytes\) to not be empty/, () => 'it is empty'],
  [/^(.*) is not a valid semantic version/, (actual) => got(actual, 'a semantic version')],
  [/^Expected body '(.*)' to match '(.*)' using equality/, (expected, actual) => `"${expected}", but got "${actual}"`],
  [/^Expected '(.*)' to match '(.*?)'?$/, (_, pattern) => `a value that matches /${pattern}/`],
  [/^Variant at index .*(delete-item)/, (name) => `an item like {"name":"${name}"`],
  [/^Expected header .* but was '(application\/json)/, (actual) => `but got "${actual}`],
  [/^Expected a Map with keys \[one, (two)\]/, (key) => `"${key}", but it is missing`],
  [/^Expected child <(\w+)\/> but was missing/, (name) => `<${name}>, but it is missing`],
  [
    /^Expected form post parameter .* value '(.*)' but was '(.*)'/,
    (expected, actual) => `"${expected}", but got "${actual}"`,
  ],
  [
    /^Actual body \[.*?, (\d+) bytes, starting with (\w{32})/,
    (size, start) => `but got ${size} bytes that start with ${start}`,
  ],
];

const TYPES = { String: 'a string', Integer: 'a number', Array: 'an array' };

function got(actual: string, demand: string) {
  return `Expected ${demand}, but got ${actual.replaceAll("'", '"')}.`;
}

function expectMismatch({ mismatches }, place: object, quoted: string) {
  const [pattern, ours] = COMPLAINTS.find(([each]) => each.test(quoted));
  const message = expect.stringContaining(ours(...pattern.exec(quoted).slice(1)));
  expect(mismatches).toContainEqual(expect.objectContaining({ ...place, message }));
}

export const matchingSteps: StepDefinition[] = [
  [/^an expected (request|response) configured/, (world, kind, { rows }) => (world.expected = partIn(kind, rows[0]))],
  [
    /^an expected request with an? "(.*)" header of "(.*)"$/,
    (world, name, value) => (world.expected = partIn('request', { headers: `'${name}: ${value}'` })),
  ],
  [
    /^a request is received with an? "(.*)" header of "(.*)"$/,
    (world, name, value) => (world.requests = [requestIn({ headers: `'${name}: ${value}'` })]),
  ],
  [
    /^(?:a request is|the following requests are) received/,
    (world, { rows }) => (world.requests = rows.map(requestIn)),
  ],
  [
    /^a status (\d+) response is received$/,
    (world, status) => (world.response = responseOnWire(partIn('response', { status }))),
  ],
  [
    /^the requests? (?:is|are) compared/,
    (world) => {
      world.results = world.requests.map((request) => matchRequest(world.expected, request));
      world.mismatches = world.results.flat();
    },
  ],
  [
    /^the response is compared/,
    (world) => (world.results = [(world.mismatches = matchResponse(world.expected, world.response))]),
  ],
  [/comparison should be OK$/, ({ mismatches }) => expect(mismatches).toEqual([])],
  [/comparison should NOT be OK$/, ({ results }) => expect(results).not.toContainEqual([])],
  [
    /contain a mismatch with error "(.*)" -> "(.*)"$/,
    // The suite writes the key "100" as an index.
    (world, path, quoted) => expectMismatch(world, { path: path.replace('$[100]', "$['100']") }, quoted),
  ],
  [/contain a "(\w+)" mismatch with error "(.*)"$/, (world, part, quoted) => expectMismatch(world, { part }, quoted)],
];

/** The consumer features check request matching through a mock server. Here the matcher stands in for it. */
export const mockServerSteps: StepDefinition[] = [
  [/^the following HTTP interactions have been defined/, (world, { rows }) => (world.rows = [undefined, ...rows])],
  [
    /^the mock server is started with interaction (\d+)/,
    (world, number, changes) => (world.expected = partIn('request', { ...world.rows[number], ...changes?.rows[0] })),
  ],
  [
    /^request (\d+) is made to the mock server/,
    (world, number, changes) => {
      const row = { ...world.rows[number], ...changes?.rows[0] };
      const contentType = bodyIn(row.body)?.contentType ?? world.expected.body?.contentType;
      world.mismatches = matchRequest(world.expected, requestIn({ 'content type': contentType, ...row }));
    },
  ],
  [/^a 200 success response is returned$/, ({ mismatches }) => expect(mismatches).toEqual([])],
  [/^a 500 error response is returned$/, ({ mismatches }) => expect(mismatches).not.toEqual([])],
  ...matchingSteps,
];
