import { expect, test } from 'vitest';
import { expectRelease, replayed } from './release.js';

// Model-labelled releases. Each row is a name, the edits that make the candidate, and the labels.

const live = `
  directive @cached(ttl: Int) on FIELD | QUERY
  interface Node { id: ID! }
  interface Priced implements Node { id: ID! price: Float }
  type Book implements Node & Priced { id: ID! price: Float! title: String! tags: [String!]! state: State }
  type Gift implements Priced & Node { id: ID! price: Float code: String }
  type Author implements Node { id: ID! name: String }
  union Hit = Book | Author
  enum State { NEW USED }
  enum Sort { TITLE PRICE }
  scalar Day
  input Range { from: Int, to: Int }
  input Filter { text: String, range: Range, sorts: [Sort!], not: Filter }
  type Query {
    node(id: ID!): Node
    priced: Priced
    book(id: ID, on: Day): Book
    books(first: Int! = 10, sort: Sort = TITLE, filter: Filter, ids: [ID]): [Book!]!
    search: [Hit!]!
  }
  type Mutation { rate(stars: Int!): Book }
  type Subscription { added: Book }`;

const calling = (request, data?) => ({ request: { path: '/graphql', ...request }, response: { body: data } });
const posts = (query, variables?, data?) => calling({ body: { query, variables } }, data && { data });
const typed = (type, body) => calling({ headers: { 'Content-Type': type }, body });
const [title, id] = ['{ book { title } }', '{ book { id } }'];
const filtered = 'query ($f: Filter) { books(filter: $f) { id } }';
const upload = (query) =>
  typed(
    'multipart/form-data; boundary=b',
    `--b\r\nContent-Disposition: form-data; name="operations"\r\n\r\n${JSON.stringify({ query })}\r\n--b--\r\n`,
  );
const nullableTitle = { 'title: String!': 'title: String' };

// prettier-ignore
test.each([
  ['a field behind an alias goes', { 'title: String!': '' }, { breaks: ['{ book { name: title } }'], spares: ['{ book { title: id } }'] }],
  ['a field in nested fragments may be null', nullableTitle, { breaks: ['{ book { ...A } } fragment A on Book { ...B } fragment B on Book { title }'], spares: [`${id} fragment Unused on Book { title }`] }],
  ['a field behind a directive may be null', nullableTitle, { breaks: ['query ($x: Boolean!) { book { title @include(if: $x) } }', '{ book { id title @skip(if: true) } }'], spares: ['{ book { id title @client } }'] }],
  ['a field in a mutation and a subscription may be null', nullableTitle, { breaks: ['mutation { rate(stars: 1) { title } }', 'subscription { added { title } }'] }],
  ['items may be null', { 'tags: [String!]!': 'tags: [String]!' }, { breaks: ['{ book { tags } }'], spares: [id] }],
  ['a field becomes a list', { 'title: String!': 'title: [String!]!' }, { breaks: [title], spares: [id] }],
  ['a scalar changes', { 'code: String': 'code: ID' }, { breaks: ['{ node(id: 1) { ... on Gift { code } } }'], spares: ['{ node(id: 1) { id } }'] }],
  ['a field becomes non-null', { 'name: String': 'name: String!' }, { spares: ['{ search { ... on Author { name } } }'] }],
  ['a field becomes non-null, and no longer merges', { 'name: String': 'name: String!' }, { breaks: ['{ node(id: 1) { ... on Author { x: name } ... on Gift { x: code } } }'] }],
  ['an interface loses a field that its types keep', { 'id: ID! price: Float }': 'id: ID! }' }, { breaks: ['{ priced { price } }'], spares: ['{ priced { ... on Book { price } } }'] }],
  ['a type loosens a field of its interface', { 'price: Float!': 'price: Float' }, { breaks: ['{ book { price } }'], spares: ['{ priced { ... on Gift { price } } }'] }],
  ['a type leaves an interface', { 'Author implements Node': 'Author' }, { breaks: ['{ node(id: 1) { ... on Author { name } } }', '{ search { ... on Node { id } } }'], spares: ['{ node(id: 1) { id } }', '{ search { ... on Author { id } } }'] }],
  ['a union loses a member', { 'Book | Author': 'Book' }, { breaks: ['{ search { ...A } } fragment A on Author { name }', posts('{ search { __typename } }', {}, { search: [{ __typename: 'Author' }] })], spares: ['{ search { __typename ... on Book { id } } }'] }],
  ['a union gains a member', { 'Book | Author': 'Book | Author | Gift' }, { spares: ['{ search { ... on Book { id } } }'] }],
  ['an output enum loses a value', { 'NEW USED': 'NEW' }, { breaks: [posts('{ book { state } }', {}, { book: { state: 'USED' } })], spares: ['{ book { state } }'] }],
  ['an input enum loses a value', { 'TITLE PRICE': 'TITLE' }, {
    breaks: ['{ books(sort: PRICE) { id } }', '{ books(filter: { not: { sorts: PRICE } }) { id } }', 'query ($s: Sort) { books(sort: $s) { id } }', filtered],
    spares: ['{ books(sort: TITLE) { id } }', 'query ($t: String) { books(filter: { text: $t }) { id } }'],
  }],
  ['an argument goes', { 'sort: Sort = TITLE,': '' }, { breaks: ['{ books(sort: TITLE) { id } }'], spares: ['{ books { id } }'] }],
  ['an argument becomes non-null', { 'book(id: ID,': 'book(id: ID!,' }, { breaks: [id, 'query ($i: ID = 1) { book(id: $i) { id } }'], spares: ['{ book(id: 1) { id } }', 'query ($i: ID!) { book(id: $i) { id } }'] }],
  ['an argument becomes non-null, with a default', { 'book(id: ID,': 'book(id: ID! = 1,' }, { breaks: ['{ book(id: null) { id } }'], spares: [id] }],
  ['an argument loses its default', { 'Int! = 10': 'Int!' }, { breaks: ['{ books { id } }', 'query ($n: Int) { books(first: $n) { id } }'], spares: ['{ books(first: 1) { id } }'] }],
  ['a default changes', { '= 10': '= 20' }, { spares: ['{ books { id } }'] }],
  ['an argument may be null', { 'stars: Int!': 'stars: Int' }, { spares: ['mutation ($n: Int!) { rate(stars: $n) { id } }'] }],
  ['the items of an argument become non-null', { 'ids: [ID]': 'ids: [ID!]' }, { breaks: ['query ($i: [ID]) { books(ids: $i) { id } }'], spares: ['{ books { id } }'] }],
  ['a nested input gains a required field', { 'to: Int }': 'to: Int, step: Int! }' }, { breaks: ['{ books(filter: { range: { to: 1 } }) { id } }', filtered, posts(filtered, { f: { text: 'a' } })], spares: ['{ books(filter: { text: "a" }) { id } }'] }],
  ['an input gains an optional field', { 'to: Int }': 'to: Int, step: Int! = 1 }' }, { spares: [filtered] }],
  ['an input field changes type', { 'from: Int': 'from: Day' }, { breaks: ['query ($r: Range = { from: 1 }) { books(filter: { range: $r }) { id } }'], spares: ['{ books(filter: { range: { to: 1 } }) { id } }'] }],
  ['an input type is renamed', { 'input Range': 'input Span', 'range: Range': 'range: Span' }, { breaks: ['query ($r: Range) { books(filter: { range: $r }) { id } }'], spares: ['{ books(filter: { text: "a" }) { id } }'] }],
  ['an input takes exactly one field', { 'input Range': 'input Range @oneOf' }, { breaks: [filtered], spares: ['{ books { id } }'] }],
  ['a scalar becomes an enum', { 'scalar Day': 'enum Day { MON }' }, { breaks: ['query ($d: Day) { book(on: $d) { id } }'], spares: [id] }],
  ['a directive loses a place', { 'FIELD | QUERY': 'FIELD' }, { breaks: ['query @cached { book { id } }'], spares: ['{ book @cached { id } }'] }],
  ['a directive requires its argument', { 'ttl: Int': 'ttl: Int!' }, { breaks: ['{ book @cached { id } }'], spares: ['{ book @cached(ttl: 1) { id } }', id] }],
  ['subscriptions go', { 'type Subscription { added: Book }': '' }, { breaks: ['subscription { added { id } }'], spares: [id] }],
  ['a field is deprecated', { 'title: String!': 'title: String! @deprecated' }, { spares: [title] }],
  ['a pact posts the query', nullableTitle, { breaks: [posts(title), typed('application/graphql', title), replayed(posts('{ # the page\n book { title } }'))], spares: [posts(id, {}, { book: { id: '1' } })] }],
  ['a pact has the query in its URL', nullableTitle, { breaks: [calling({ method: 'GET', query: { query: [title] } })], spares: [calling({ method: 'GET', query: { query: [id] } })] }],
  ['a pact posts a batch', nullableTitle, { breaks: [calling({ body: [{ query: id }, { query: title }] })], spares: [calling({ body: [{ query: id }, { query: id }] })] }],
  ['a pact names one of two operations', nullableTitle, {
    breaks: [calling({ body: { query: `query A ${id} query B ${title}`, operationName: 'B' } })],
    spares: [calling({ body: { query: `query A ${id} query B ${title}`, operationName: 'A' } })],
  }],
  ['a pact posts a form or an upload', nullableTitle, {
    breaks: [replayed(typed('application/x-www-form-urlencoded', `query=${encodeURIComponent(title)}`)), replayed(upload(title))],
    spares: [typed('application/x-www-form-urlencoded', `query=${encodeURIComponent(id)}`), upload(id)],
  }],
  ['a pact sends only an id', nullableTitle, {
    breaks: [{ extensions: { persistedQuery: { sha256Hash: 'a' } } }, { doc_id: 'a', variables: {} }, { id: 'a' }].map((body) => replayed(calling({ body }))),
    spares: [replayed({ request: { body: { id: 'a', variables: {} } } })],
  }],
])('%s', (_name, edits, labels) => {
  for (const text of Object.keys(edits)) expect(live).toContain(text);
  return expectRelease(live, Object.entries(edits).reduce((sdl, [from, to]) => sdl.replace(from, to), live), labels);
});
