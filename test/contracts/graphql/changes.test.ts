import { buildSchema, findBreakingChanges } from 'graphql';
import { describe, expect, test } from 'vitest';
import {
  changesBetween,
  diffSpecs,
  readContract,
  readSpec,
  renderSpec,
  usageOf,
  usageOfLocations,
} from '../../../contracts/analysis/index.js';
import { catalog, pactOf } from './catalog.js';

const operations = `
  query Page($id: ID!) { product(id: $id) { ...Card all: reviews } }
  fragment Card on Product { label: name }
  query Find { search(filter: { sort: PRICE }, first: 5) { ... on Article { title @cached(ttl: 1) } } }
  query Browse($filter: Filter) { search(filter: $filter) { ... on Node { id } } }
  query Best { product(id: 1) { reviews(min: 4) } }
  mutation Rate($input: ReviewInput!) { review(input: $input) }
`;

/** Each change that is not safe, with those whom it hits. The changes pass through JSON, as they do in the broker. */
async function hitsOf(after, contract = operations) {
  const before = await readSpec(catalog, 'old');
  const changes = JSON.parse(JSON.stringify(await changesBetween(before, await readSpec(after, 'new'))));
  const usage = await usageOf(await readContract(contract, 'contract'), before, changes);
  return changes
    .filter(({ severity }) => severity !== 'safe')
    .map(
      ({ id, rule, location }) => `${rule.replace('graphql-', '')} ${location}: ${usage[id]?.join(' ') ?? 'nobody'}`,
    );
}

const edits = [
  ['name: String!', '', 'field-removed Product.name: Page'],
  ['name: String!', 'name: String', 'field-type-changed Product.name: Page'],
  ['motd: String @deprecated', '', 'field-removed Query.motd: nobody'],
  ['(min: Int)', '', 'input-removed Product.reviews(min:): Best'],
  ['(min: Int)', '(min: Int!)', 'input-became-required Product.reviews(min:): Page'],
  ['(min: Int)', '(min: Float)', 'input-type-changed Product.reviews(min:): Best'],
  ['(min: Int)', '(min: Int, max: Int!)', 'required-input-added Product.reviews(max:): Page Best'],
  ['(min: Int)', '(min: Int = 0)', 'default-changed Product.reviews(min:): Page'],
  ['first: Int! = 0', 'first: Int!', 'input-became-required Query.search(first:): Browse'],
  ['text: String', '', 'input-removed Filter.text: Browse'],
  ['text: String', 'text: String shop: ID!', 'required-input-added Filter.shop: Find Browse'],
  ['comment: String', 'comment: String!', 'input-became-required ReviewInput.comment: Rate'],
  ['input Filter', 'input Filter @oneOf', 'one-of-added Filter: Find Browse'],
  ['PRICE NAME', 'PRICE', 'enum-value-removed Sort.NAME: Browse'],
  ['PRICE NAME', 'NAME', 'enum-value-removed Sort.PRICE: Find Browse'],
  ['PRICE NAME', 'PRICE NAME AGE', 'enum-value-added Sort.AGE: Find Browse'],
  ['Product | Article', 'Product', 'member-removed Result: Find Browse'],
  ['Product implements Node', 'Product', 'member-removed Node: Browse'],
  ['FIELD | QUERY', 'QUERY', 'directive-narrowed @cached: Find'],
  ['FIELD | QUERY', 'FIELD', 'directive-narrowed @cached: nobody'],
  ['directive @cached(ttl: Int) on FIELD | QUERY', '', 'directive-removed @cached: Find'],
];

describe('a change hits those who use it', () => {
  test.each(edits)('"%s" becomes "%s": %s', async (from, to, hit) => {
    expect(await hitsOf(catalog.replace(from, to))).toEqual([hit]);
  });

  test('a root that goes takes its operations with it', async () => {
    expect(await hitsOf(catalog.replace(/type Mutation.*/, ''))).toEqual([
      'root-removed Mutation: Rate',
      'type-removed Mutation: Rate',
    ]);
  });

  test('a pact counts as its query, and a persisted query as anything', async () => {
    const pact = pactOf(
      { description: 'posted', query: '{ product(id: 1) { name } }' },
      { description: 'in-url', request: { method: 'GET', path: '/', query: 'query={product(id:1){name}}' } },
      { description: 'other', query: 'query A { motd } query B { product(id: 1) { name } }', operationName: 'A' },
      { description: 'persisted', extensions: { persistedQuery: { sha256Hash: 'abc' } } },
      { description: 'rest', request: { method: 'GET', path: '/health' } },
    );
    expect(await hitsOf(catalog.replace('name: String!', ''), pact)).toEqual([
      'field-removed Product.name: posted in-url persisted',
    ]);
  });
});

test('whatever graphql-js calls breaking is breaking, in either direction', async () => {
  for (const edited of edits.map(([from, to]) => catalog.replace(from, to))) {
    for (const [before, after] of [
      [catalog, edited],
      [edited, catalog],
    ]) {
      const found = findBreakingChanges(buildSchema(before), buildSchema(after));
      const { breaking } = await diffSpecs(before, after);
      expect(breaking ? [] : found).toEqual([]);
    }
  }
});

test('an id names one change, wherever it is found', async () => {
  const idsOf = async (after) => (await diffSpecs(catalog, after)).changes.map(({ id }) => id);
  const ids = await Promise.all(edits.map(([from, to]) => idsOf(catalog.replace(from, to))));
  expect(new Set(ids.flat()).size).toBe(edits.length);
  expect(await idsOf(`type Extra { a: Int } ${catalog.replace('name: String!', '')}`)).toContain(ids[0][0]);
});

test('additions are safe, and descriptions are no change', async () => {
  const after = `${catalog.replace('(min: Int)', '("Least" min: Int @deprecated, max: Int! = 5)')} "New" type Shop { id: ID }`;
  const { breaking, changes } = await diffSpecs(catalog, after);
  expect([
    breaking,
    ...changes.map(({ severity, location, message }) => `${severity} ${location}: ${message}`),
  ]).toEqual([
    false,
    'safe Shop: type was added',
    'safe Product.reviews(min:): was deprecated',
    'safe Product.reviews(max:): optional argument of type Int! was added',
  ]);
});

test.each(['sdl', 'introspection'])('a schema rendered as %s is the same schema', async (format) => {
  const schema = `${catalog} input By @oneOf { a: Int @deprecated b: ID } scalar Json extend type Query { by(by: By, j: Json = 1): Int }`;
  const rendered = await renderSpec(await readSpec(schema, 'schema'), format);
  expect(await diffSpecs(schema, rendered)).toEqual({ breaking: false, changes: [] });
});

test('each field is listed with the operations that use it', async () => {
  const contract = await readContract('query A { motd } query B { motd node(id: 1) { id } }', 'contract');
  expect(await usageOfLocations(contract, await readSpec(catalog, 'schema'))).toEqual({
    'Query.motd': ['A', 'B'],
    'Query.node': ['B'],
    'Node.id': ['B'],
  });
});
