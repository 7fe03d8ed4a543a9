import { buildClientSchema, getIntrospectionQuery } from 'graphql';
import { describe, expect, it } from 'vitest';
import { stubOf } from './running-stub.js';

const files = {
  'schema.graphql': `
    scalar DateTime
    enum State { OPEN }
    type Line { sku: String!, count: Int! }
    type Order { id: ID!, state: State!, total: Float!, note: String, at: DateTime!, lines: [Line!]! }
    type Customer { name: String! }
    union Hit = Order | Customer
    input NewOrder { note: String }
    type Query { order(id: ID!): Order, search: [Hit!]! }
    type Mutation { place(input: NewOrder!): Order! }`,
};

describe('a stub of a GraphQL schema', () => {
  it('answers with typed data that repeats the arguments, and is the same however it is selected', async () => {
    const { call } = await stubOf(files);
    const query = 'query One($id: ID!) { order(id: $id) { id state total at lines { sku count } } }';
    const [status, { data }] = await call('POST /graphql', { query, variables: { id: '7' } });
    const line = { sku: expect.any(String), count: expect.any(Number) };
    const at = expect.stringMatching(/^\d{4}-\d\d-\d\dT/);
    expect([status, data]).toEqual([
      200,
      { order: { id: '7', state: 'OPEN', total: expect.any(Number), at, lines: [line, line] } },
    ]);
    expect(await call('GET /graphql?query={same:order(id:7){total}}')).toEqual([
      200,
      { data: { same: { total: data.order.total } } },
    ]);
    expect(await call('POST /', [{ query: 'mutation { place(input: {note: "hi"}) { note } }' }])).toEqual([
      200,
      [{ data: { place: { note: 'hi' } } }],
    ]);
  });

  it('lets fixtures override types, fields and scalars', async () => {
    const fixtures = {
      DateTime: 'noon',
      Order: { note: null, lines: [{ sku: 'A' }] },
      Line: { count: 3 },
      Query: { search: [{ __typename: 'Customer', name: 'Ada' }] },
    };
    const { call } = await stubOf(files, { fixtures });
    const query = '{ order(id: 1) { at note lines { sku count } } search { ... on Customer { name } } }';
    expect(await call('POST /graphql', { query })).toEqual([
      200,
      { data: { order: { at: 'noon', note: null, lines: [{ sku: 'A', count: 3 }] }, search: [{ name: 'Ada' }] } },
    ]);
  });

  it.each([
    [{ query: '{ order(id: 1) { totl } }' }, 'Cannot query field "totl" on type "Order"'],
    [{ query: '{ order' }, 'Syntax Error'],
    [{ query: 'query ($id: ID!) { order(id: $id) { id } }' }, 'Variable "$id" of required type "ID!" was not provided'],
    [{ extensions: { persistedQuery: {} } }, 'PersistedQueryNotFound'],
    [{}, 'Send a GraphQL operation'],
  ])('refuses %j', async (request, message) => {
    const { call } = await stubOf(files);
    expect(await call('POST /graphql', request)).toMatchObject([
      400,
      { errors: [{ message: expect.stringContaining(message) }] },
    ]);
  });

  it('ends a query whose fragments multiply without bound', async () => {
    const { call } = await stubOf({ 'loop.graphql': 'type Query { next: Query, n: Int }' });
    const twice = (_, at) => `fragment F${at} on Query { a: next { ...F${at + 1} } b: next { ...F${at + 1} } }`;
    const query = `{ ...F0 } ${Array.from({ length: 30 }, twice).join(' ')} fragment F30 on Query { n }`;
    const [, { errors }] = await call('POST /graphql', { query });
    expect(errors[0].message).toBe('The stub makes at most 50000 objects for a query.');
  });

  it('can be introspected', async () => {
    const [, { data }] = await (await stubOf(files)).call('POST /graphql', { query: getIntrospectionQuery() });
    expect(Object.keys(buildClientSchema(data).getQueryType().getFields())).toEqual(['order', 'search']);
  });

  it.each([
    [{ Oder: {} }, 'Oder is no output type'],
    [{ Order: { totl: 1 } }, 'Order.totl is no field of Order'],
    [{ Order: { lines: [{ count: 'many' }] } }, 'Order.lines[0].count does not fit'],
    [{ Order: { total: null } }, 'Order.total is null, but its type is Float!'],
    [{ Query: { search: [{ __typename: 'Line' }] } }, 'Query.search[0].__typename must be one of Order, Customer'],
  ])('refuses the fixtures %j', async (fixtures, message) => {
    await expect(stubOf(files, { fixtures })).rejects.toThrow(message);
  });
});
