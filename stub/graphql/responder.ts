import { executeSync, getOperationAST, OperationTypeNode, validate, type GraphQLSchema } from 'graphql';
import { parseGraphQl } from '../../contracts/graphql/parse.js';
import { InputError } from '../../contracts/input-error.js';
import { isJsonObject, type Json, type JsonObject } from '../../contracts/json.js';
import { decodeBody } from '../../contracts/pact/charsets.js';
import { parseMediaType } from '../../contracts/pact/media-type.js';
import { embeddedJson } from '../../contracts/pact/reading/body.js';
import { bytesOf, type WireRequest } from '../../contracts/pact/wire.js';
import { readPlainJson } from '../../contracts/read-json.js';
import { jsonResponse, parseRequest, type Answer, type Responder } from '../responder.js';
import type { Settings } from '../sources/settings.js';
import { readFixtures, type Fixtures } from './fixtures.js';
import { mockResolver, type MockObject } from './mock.js';

interface Outcome {
  readonly name: string;
  readonly data?: unknown;
  readonly errors?: readonly { readonly message: string }[];
}

/** GraphQL over HTTP, at any path. */
export function graphQlResponder(schema: GraphQLSchema, settings: Settings, seed: string): Responder {
  const fixtures = readFixtures(settings, schema);
  return {
    find(request) {
      const sent = operationsIn(request);
      const operations = [sent].flat().filter(isJsonObject);
      if (operations.length === 0 || !operations.every((each) => 'query' in each || 'extensions' in each))
        return undefined;
      const outcomes = operations.map((operation) => run(operation, request.method, schema, fixtures, seed));
      return answerWith(outcomes, Array.isArray(sent));
    },
    refuse() {
      const message = 'Send a GraphQL operation: POST {"query": "…"} as application/json, or GET ?query=….';
      return { ...answerWith([{ name: '', errors: [{ message }] }], false), source: null };
    },
  };
}

function answerWith(outcomes: readonly Outcome[], isBatch: boolean): Answer {
  const results = outcomes.map(({ errors, data }) => ({ errors, data }));
  // As in most servers, a request that fails before it runs gets a 400.
  const status = isBatch || results[0]?.data !== undefined ? 200 : 400;
  return {
    source: outcomes.map(({ name }) => name).join(', '),
    problems: outcomes.flatMap(({ errors = [] }) => errors.map(({ message }) => message)),
    respond: () => ({
      ...jsonResponse(status, null),
      body: Buffer.from(JSON.stringify(isBatch ? results : results[0])),
    }),
  };
}

function operationsIn(wire: WireRequest): Json | undefined {
  const { method, query, body } = parseRequest(wire);
  if (method === 'GET') return Object.fromEntries([...query].map(([name, [value]]) => [name, value]));
  const text = decodeBody(bytesOf(body), body?.contentType) ?? '';
  if (method !== 'POST') return undefined;
  return parseMediaType(body?.contentType ?? '').essence === 'application/graphql'
    ? { query: text }
    : embeddedJson(text);
}

function run(sent: JsonObject, method: string, schema: GraphQLSchema, fixtures: Fixtures, seed: string): Outcome {
  const { query, variables } = sent;
  const operationName = typeof sent.operationName === 'string' && sent.operationName ? sent.operationName : undefined;
  const refused = (message: string): Outcome => ({ name: operationName ?? 'operation', errors: [{ message }] });
  // Apollo's clients answer this very message by sending the text of the query.
  if (typeof query !== 'string') return refused(query == null ? 'PersistedQueryNotFound' : '"query" must be a string.');
  try {
    const document = parseGraphQl({ text: query, source: 'The query' });
    const operation = getOperationAST(document, operationName);
    const name = [operation?.operation ?? 'operation', ...(operation?.name ? [operation.name.value] : [])].join(' ');
    const errors = validate(schema, document);
    if (errors.length > 0) return { name, errors };
    if (operation?.operation === OperationTypeNode.SUBSCRIPTION) return refused('The stub serves no subscriptions.');
    if (operation?.operation === OperationTypeNode.MUTATION && method === 'GET')
      return refused('Send a mutation with POST.');
    const variableValues =
      readPlainJson(
        (typeof variables === 'string' ? variables : JSON.stringify(variables ?? null)) || 'null',
        '"variables"',
      ) ?? {};
    if (!isJsonObject(variableValues)) return refused('"variables" must be an object.');
    const rootValue: MockObject = { seed, fixed: {}, asked: {} };
    const fieldResolver = mockResolver(fixtures);
    return { name, ...executeSync({ schema, document, operationName, variableValues, rootValue, fieldResolver }) };
  } catch (error) {
    if (error instanceof InputError) return refused(error.message);
    throw error;
  }
}
