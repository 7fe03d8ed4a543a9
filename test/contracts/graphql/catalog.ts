export const catalog = `
  type Query {
    product(id: ID!): Product
    search(filter: Filter, first: Int! = 0): [Result!]!
    node(id: ID!): Node
    motd: String @deprecated
  }
  type Mutation { review(input: ReviewInput!): Int }
  interface Node { id: ID! }
  type Product implements Node { id: ID! name: String! sort: Sort reviews(min: Int): [Int!]! }
  type Article implements Node { id: ID! title: String! }
  union Result = Product | Article
  enum Sort { PRICE NAME }
  input Filter { text: String sort: Sort }
  input ReviewInput { stars: Int! comment: String }
  directive @cached(ttl: Int) on FIELD | QUERY
`;

export const pactOf = (...interactions) =>
  JSON.stringify({
    interactions: interactions.map(({ description = 'it', request, status = 200, reply, ...body }) => ({
      description,
      request: request ?? { method: 'POST', path: '/graphql', body },
      response: { status, body: reply },
    })),
  });
