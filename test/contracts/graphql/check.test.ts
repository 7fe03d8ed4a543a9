import { describe, expect, test } from 'vitest';
import { checkContract, diffSpecs, locationsOf, readContract, readSpec } from '../../../contracts/analysis/index.js';
import { catalog, pactOf } from './catalog.js';

async function outcomesOf(contract) {
  const { interactions } = await checkContract(contract, catalog);
  return interactions.flatMap(({ outcome, problems }) => [
    outcome,
    ...problems.map(({ path, message }) => `${path} ${message}`),
  ]);
}

describe('operations', () => {
  test('are checked one by one, with their place', async () => {
    expect(await outcomesOf('query A { motd }\nquery B { price }\nsubscription C { motd }')).toEqual([
      'compatible',
      'incompatible',
      'The contract:2:11 Cannot query field "price" on type "Query".',
      'incompatible',
      ' The schema takes no subscription.',
    ]);
  });

  test('lose what the client answers by itself', async () => {
    expect(await outcomesOf('query ($x: Int) { motd @connection(key: "m") cart(x: $x) @client { size } }')).toEqual([
      'compatible',
    ]);
  });

  test('name what is deprecated', async () => {
    expect((await checkContract('{ motd }', catalog)).interactions[0].deprecated).toEqual(['Query.motd']);
  });

  test.each([
    [{ format: 'apollo-persisted-query-manifest', operations: [{ id: '1', body: 'query A { motd }' }] }],
    [{ abc: 'query A { motd }' }],
    [{ 'query A { motd }': 1 }],
  ])('come from the manifest %j', async (manifest) => {
    expect(await outcomesOf(JSON.stringify(manifest))).toEqual(['compatible']);
  });

  test.each([
    ['{ motd', 'q.graphql, line 1, column 7: Syntax Error: Expected Name, found <EOF>.'],
    [
      '{ ...Lost }',
      'q.graphql, line 1, column 3: The fragment "Lost" is not defined. Give the file that holds it too.',
    ],
    [
      '{ ...A } fragment A on Query { ...A }',
      'q.graphql, line 1, column 32: The fragment "A" is spread within itself.',
    ],
    ['{ node(id: $id) { id } }', 'q.graphql, line 1, column 12: Variable "$id" is not defined.'],
    ['# nothing', 'There is no GraphQL query, mutation or subscription in q.graphql.'],
    ['{a'.repeat(5000), 'q.graphql, line 1, column 201: The document is nested more than 100 levels deep.'],
  ])('are refused when unreadable (%#)', async (text, message) => {
    await expect(readContract(text, 'q.graphql')).rejects.toMatchObject({ name: 'InputError', message });
  });
});

describe('a pact with a GraphQL request', () => {
  const query = 'query ($id: ID!) { node(id: $id) { __typename ... on Product { label: name sort } } }';
  const expecting = (node) => outcomesOf(pactOf({ query, variables: { id: 1 }, reply: { data: { node } } }));

  test('may expect a part of what it selects', async () => {
    expect(await expecting({ label: 'Mug' })).toEqual(['compatible']);
  });

  test.each([
    [{ __typename: 'Product', label: null }, 'label is null, but its type is String!'],
    [{ __typename: 'Product', sort: 'AGE' }, 'sort is "AGE", but its type is Sort'],
    [{ __typename: 'Product', name: 'Mug' }, 'name is not selected by the operation'],
    [{ __typename: 'Video' }, '__typename cannot be "Video"'],
  ])('cannot expect %j', async (node, problem) => {
    expect(await expecting(node)).toEqual(['incompatible', `response.body.data.node.${problem}`]);
  });

  test('must send its variables, unless it expects a refusal', async () => {
    expect(await outcomesOf(pactOf({ query }, { query, status: 400 }))).toEqual([
      'incompatible',
      'request.body.variables Variable "$id" of required type "ID!" was not provided.',
      'compatible',
    ]);
  });

  test('is not checked when its text is hidden, and neither is REST', async () => {
    const pact = pactOf({ extensions: { persistedQuery: {} } }, { query: 'red shoes' });
    expect(await outcomesOf(pact)).toEqual(['unchecked', 'unchecked']);
  });
});

describe('a schema', () => {
  const subgraph = `
    extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key"])
    extend type Query { me: User }
    type User @key(fields: "id") { id: ID! secret: String @inaccessible }
    extend type User { name: String @audit }`;

  test('may be a subgraph, of which clients see only what is accessible', async () => {
    const spec = await readSpec(subgraph, 'users.graphql');
    expect(await locationsOf(spec)).toEqual(['Query.me', 'User.id', 'User.name']);
    expect(spec.warnings).toEqual(['users.graphql, line 5, column 37: Unknown directive "@audit".']);
  });

  test.each([
    ['type Query { a: Lost }', 's, line 1, column 17: Unknown type "Lost".'],
    ['type Query { a: Int } type Query { a: ID }', 'Field "Query.a" can only be defined once.'],
    [
      '{"errors": [{"message": "No"}]}',
      's holds an error in place of a whole schema: "No". Is introspection turned on?',
    ],
  ])('is refused when it is %s', async (text, message) => {
    await expect(readSpec(text, 's')).rejects.toThrow(message);
  });

  test('cannot be compared with an OpenAPI document', async () => {
    await expect(diffSpecs(catalog, 'openapi: 3.0.0\npaths: {}')).rejects.toThrow(
      'The old spec is a GraphQL schema and the new one an OpenAPI document. Give two of a kind.',
    );
  });
});
