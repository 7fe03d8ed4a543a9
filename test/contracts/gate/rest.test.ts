import { describe, test } from 'vitest';
import { endpoint, integer, json, number, object, ref, returning, string } from '../openapi/documents.js';
import { expectRelease, replayed } from './release.js';

// Model-labelled releases. Each row is a name, a document with a gap, the live and the candidate filling, and the labels.

const [JSON_TYPE, XML, FORM] = ['application/json', 'application/xml', 'application/x-www-form-urlencoded'];
const typed = (type, body?) => ({ headers: { 'Content-Type': type }, body });
const reads = (body, status = 200) => ({ response: { status, ...typed(JSON_TYPE, body) } });
const sends = (body, type = JSON_TYPE) => ({ request: typed(type, body) });
const asks = (query) => ({ version: '2.0.0', request: { query } });
const shows = (headers) => ({ request: { headers } });
const gets = (path, body?) => ({ request: { method: 'GET', path }, response: { body } });
const expects = (status) => ({ response: { status } });
const uploads = (...names) =>
  sends(
    `${names.map((name) => `--b\r\nContent-Disposition: form-data; name="${name}"\r\n\r\nx\r\n`).join('')}--b--\r\n`,
    'multipart/form-data; boundary=b',
  );

const whole = (properties) => object(properties, Object.keys(properties));
const list = (items) => ({ type: 'array', items });
const map = (additionalProperties) => ({ type: 'object', additionalProperties });
const short = { ...string, maxLength: 5 };
const ok = { responses: { 200: {} } };
const taking = (schema, schemas?) => endpoint({ requestBody: json(schema), ...ok }, schemas);
const posting = (type, schema, encoding?) =>
  endpoint({ requestBody: { content: { [type]: { schema, encoding } } }, ...ok });
const having = (...parameters) => endpoint({ parameters: parameters.filter(Boolean), ...ok });
const query = (name, schema, more?) => ({ name, in: 'query', schema, ...more });
const replying = (responses) => endpoint({ responses });
const offering = (content) => replying({ 200: { content } });
const serving = (paths, more?) => ({
  openapi: '3.0.3',
  paths: Object.fromEntries(
    Object.entries(paths).map(([path, [schema, ...parameters]]) => [
      path,
      { get: { parameters, responses: { 200: json(schema) } } },
    ]),
  ),
  ...more,
});
const inPath = (name, schema, more?) => ({ name, in: 'path', required: true, schema, ...more });
const swagger = (post, more?) => ({ swagger: '2.0', paths: { '/orders': { post: { ...ok, ...post } } }, ...more });
const as = (document) => document;

const payment = (card, invoice) => ({
  Payment: {
    oneOf: [ref('Card'), ...(invoice ? [ref('Invoice')] : [])],
    discriminator: { propertyName: 'kind', mapping: { card: 'Card', ...(invoice && { invoice: 'Invoice' }) } },
  },
  Card: whole({ kind: string, ...card }),
  Invoice: whole({ kind: string, ...invoice }),
});
const pets = (lives) => ({
  Pet: { ...whole({ kind: string, name: string }), discriminator: { propertyName: 'kind' } },
  Cat: { allOf: [ref('Pet'), object({ age: lives })] },
  Dog: { allOf: [ref('Pet'), object({ age: integer })] },
});
const securitySchemes = {
  key: { type: 'apiKey', in: 'header', name: 'X-Key' },
  token: { type: 'apiKey', in: 'query', name: 'token' },
  session: { type: 'apiKey', in: 'cookie', name: 'sid' },
  basic: { type: 'http', scheme: 'basic' },
  bearer: { type: 'http', scheme: 'bearer' },
  oauth: { type: 'oauth2', flows: {} },
};
const secured = (security) => endpoint(ok, {}, { security, components: { securitySchemes } });
const [keyed, bearing] = [shows({ 'x-key': 'k' }), shows({ Authorization: 'Bearer t' })];

// prettier-ignore
const releases = {
  'response bodies': [
    ['a shared schema changes type in each place', (zip) => returning(object({ from: ref('A'), to: ref('A') }), { A: object({ zip, city: string }) }), integer, number,
      { breaks: [reads({ from: { zip: 1 } }), reads({ to: { zip: 1 } })], spares: [reads({ to: { city: 'Oslo' } })] }],
    ['a base of an allOf stops requiring a field', (required) => returning({ allOf: [ref('Base'), whole({ total: number })] }, { Base: object({ id: string }, required) }), ['id'], [],
      { breaks: [reads({ id: '1' })], spares: [reads({ total: 1 })] }],
    ['an allOf loses a member', (more) => returning({ allOf: [whole({ id: string }), ...more] }), [object({ note: string })], [],
      { breaks: [reads({ note: 'n' })], spares: [reads({ id: '1' })] }],
    ['a field is renamed', (name) => returning(whole({ id: string, [name]: number })), 'total', 'amount',
      { breaks: [reads({ total: 1 })], spares: [reads({ id: '1' }), {}] }],
    ['a schema is renamed', (name) => returning(ref(name), { [name]: whole({ id: string }) }), 'Order', 'Purchase', { spares: [reads({ id: '1' })] }],
    ['an object may now be null', (nullable) => returning(whole({ id: string, customer: { ...whole({ name: string }), nullable } })), false, true,
      { breaks: [reads({ customer: { name: 'Sam' } })], spares: [reads({ id: '1' })] }],
    ['a $ref may now be null, by a member of an allOf', (more) => returning(whole({ id: string, customer: { allOf: [ref('C'), ...more] } }), { C: whole({ name: string }) }), [], [{ nullable: true }],
      { breaks: [reads({ customer: { name: 'Sam' } })], spares: [reads({ id: '1' })] }],
    ['a field may no longer be null', (type) => returning(whole({ note: { type } })), ['string', 'null'], 'string',
      { breaks: [reads({ note: null })], spares: [reads({ note: 'n' })] }],
    ['an enum gains a value', (values) => returning(whole({ state: { enum: values } })), ['open'], ['open', 'held'], { spares: [reads({ state: 'open' })] }],
    ['an enum loses a value', (values) => returning(whole({ state: { enum: values } })), ['open', 'held'], ['open'],
      { breaks: [reads({ state: 'held' })], spares: [reads({ state: 'open' })] }],
    ['a format changes', (format) => returning(whole({ id: string, at: { ...string, format } })), 'date', 'date-time',
      { breaks: [replayed(reads({ at: '2026-01-31' }))], spares: [reads({ id: '1' })] }],
    ['a field becomes write-only', (writeOnly) => returning(object({ id: string, pin: { ...string, writeOnly } })), false, true,
      { breaks: [reads({ pin: '1' })], spares: [reads({ id: '1' })] }],
    ['a list is wrapped in an object', returning, list(whole({ id: string })), whole({ items: list(whole({ id: string })) }),
      { breaks: [reads([{ id: '1' }]), reads([])], spares: [{}, shows({ Accept: JSON_TYPE })] }],
    ['items of items change', (cell) => returning(list(list(object({ cell, row: integer })))), integer, number,
      { breaks: [reads([[], [{ cell: 1 }]])], spares: [reads([[{ row: 1 }]]), reads([])] }],
    ['a place in a tuple changes', (second) => returning({ type: 'array', prefixItems: [string, object({ n: second })] }), integer, number,
      { breaks: [reads(['a', { n: 1 }])], spares: [reads(['a', {}])] }],
    ['the values of a map lose a field', (fields) => returning(map(whole(fields))), { net: number, tax: number }, { net: number },
      { breaks: [reads({ eur: { tax: 1 } })], spares: [reads({ eur: { net: 1 } })] }],
    ['a map becomes an object', returning, map(number), object({ eur: number }, [], { additionalProperties: false }),
      { breaks: [reads({ usd: 1 })], spares: [reads({ eur: 1 })] }],
    ['schemas that hold each other', (required) => returning(ref('Team'), { Team: object({ name: string, lead: ref('User') }), User: object({ name: string, teams: list(ref('Team')) }, required) }), ['name'], [],
      { breaks: [reads({ lead: { teams: [{ lead: { name: 'Sam' } }] } })], spares: [reads({ name: 'A', lead: { teams: [{ name: 'B' }] } })] }],
    ['a mapped branch changes a field that both have', (fee) => returning(ref('Payment'), payment({ fee }, { fee: integer })), integer, number,
      { breaks: [reads({ kind: 'card', fee: 1 }), reads({ fee: 1 })], spares: [reads({ kind: 'invoice', fee: 1 })] }],
    ['a branch is removed', (invoice) => returning(ref('Payment'), payment({ last4: string }, invoice)), { due: integer }, undefined,
      { breaks: [reads({ kind: 'invoice' }), reads({ due: 1 })], spares: [reads({ kind: 'card', last4: '1' })] }],
    ['a branch is added', (invoice) => returning(whole({ id: string, paid: ref('Payment') }), payment({ last4: string }, invoice)), undefined, { due: integer },
      { breaks: [reads({ paid: { last4: '1' } })], spares: [reads({ id: '1' })] }],
    ['one of three branches without tags changes', (fee) => returning({ oneOf: [whole({ last4: string, fee }), whole({ iban: string, fee: integer }), whole({ till: string })] }), integer, number,
      { breaks: [reads({ last4: '1', fee: 1 }), reads({ fee: 1 })], spares: [reads({ iban: 'NO', fee: 1 })] }],
    ['an heir of a discriminator changes', (age) => returning(list(ref('Pet')), pets(age)), integer, number,
      { breaks: [reads([{ kind: 'Dog' }, { kind: 'Cat', age: 1 }])], spares: [reads([{ kind: 'Dog', age: 1 }])] }],
    ['a field is added', (more) => returning(whole({ id: string, ...more })), {}, { total: number }, { spares: [reads({ id: '1' })] }],
  ],

  'request bodies': [
    ['a field of an optional object becomes required', (required) => taking(object({ gift: object({ to: string, note: string }, required) })), [], ['to'],
      { breaks: [sends({ gift: { note: 'n' } })], spares: [sends({}), sends({ gift: { to: 'Sam' } })] }],
    ['a field of the items becomes required', (required) => taking(list(object({ sku: string }, required))), [], ['sku'],
      { breaks: [replayed(sends([{ sku: 'A' }, {}]))], spares: [sends([{ sku: 'A' }])] }],
    ['a field of an optional body becomes required', (required) => taking(object({ why: string }, required)), [], ['why'],
      { breaks: [sends({}), replayed(sends(undefined))], spares: [{}, sends({ why: 'late' })] }],
    ['a bound tightens in a body that the pact does not show', (why) => taking(object({ why })), string, short, { breaks: [sends(undefined)], spares: [{}] }],
    ['the body becomes required', (required) => endpoint({ requestBody: { ...json(object({})), required }, ...ok }), false, true,
      { breaks: [{}, replayed({ request: { body: null } })], spares: [sends({})] }],
    ['a required field is read-only', (more) => taking(whole({ sku: string, ...more })), {}, { id: { ...string, readOnly: true } }, { spares: [sends({ sku: 'A' })] }],
    ['a required field stops being read-only', (readOnly) => taking(whole({ id: { ...string, readOnly } })), true, false, { breaks: [sends({})], spares: [sends({ id: '1' })] }],
    ['a field becomes read-only', (readOnly) => taking(object({ id: { ...string, readOnly } })), false, true, { breaks: [sends({ id: '1' })], spares: [sends({})] }],
    ['a field that may be null becomes read-only', (readOnly) => taking(object({ id: { nullable: true, allOf: [ref('Id')] } }), { Id: { ...string, readOnly } }), false, true, { breaks: [sends({ id: '1' })], spares: [sends({})] }],
    ['an enum gives way to a pattern that takes its values', (code) => taking(object({ code })), { enum: ['EUR', 'NOK'] }, { ...string, pattern: '^[A-Z]{3}$' }, { spares: [sends({ code: 'EUR' })] }],
    ['an enum gives way to a pattern that refuses one', (code) => taking(object({ code })), { enum: ['EUR', 'x'] }, { ...string, pattern: '^[A-Z]{3}$' }, { breaks: [sends({ code: 'EUR' })] }],
    ['a field is removed', (more) => taking(object({ sku: string, ...more })), { coupon: string }, {}, { breaks: [sends({ coupon: 'c' })], spares: [sends({ sku: 'A' })] }],
    ['a field may no longer be null', (nullable) => taking(object({ note: { ...string, nullable } })), true, false, { breaks: [sends({ note: null }), sends({ note: 'n' })], spares: [sends({})] }],
    ['an enum loses another value', (values) => taking(object({ speed: { enum: values } })), ['slow', 'fast'], ['slow'], { breaks: [sends({ speed: 'slow' })], spares: [sends({})] }],
    ['other fields are refused', (additionalProperties) => taking(object({ sku: string }, [], { additionalProperties })), true, false,
      { breaks: [replayed(sends({ sku: 'A', trace: 1 }))], spares: [sends({ sku: 'A' })] }],
    ['the values of a map tighten', (value) => taking(object({ labels: map(value) })), string, short, { breaks: [sends({ labels: { a: 'b' } }), sends({ labels: {} })], spares: [sends({})] }],
    ['a branch requires more', (more) => taking(ref('Payment'), payment({ last4: string, ...more }, { due: integer })), {}, { cvc: string },
      { breaks: [sends({ kind: 'card', last4: '1' })], spares: [sends({ kind: 'invoice', due: 1 })] }],
    ['a tagged branch is added', (invoice) => taking(ref('Payment'), payment({ last4: string }, invoice)), undefined, { due: integer }, { spares: [sends({ kind: 'card', last4: '1' })] }],
    ['a new branch takes old values too', (more) => taking({ oneOf: [whole({ iban: string }), whole({ last4: string }), ...more] }), [], [object({ code: string })], { breaks: [replayed(sends({ iban: 'NO' }))] }],
    ['a recursive filter tightens', (name) => taking(ref('F'), { F: object({ name, not: ref('F'), any: list(ref('F')), id: string }) }), string, short,
      { breaks: [sends({ not: { any: [{ name: 'a' }] } })], spares: [sends({ not: { id: '1' } })] }],
    ['a bound loosens', (note) => taking(object({ note })), short, string, { spares: [sends({ note: 'n' })] }],
  ],

  'forms and media types': [
    ['a form field tightens', (a) => posting(FORM, object({ a, b: string })), string, short, { breaks: [sends('a=1', FORM)], spares: [sends('b=1', FORM)] }],
    ['an object that is spread over a form tightens', (city) => posting(FORM, object({ address: object({ city }), b: string })), string, short,
      { breaks: [sends('city=Oslo', FORM), sends('address[city]=Oslo', FORM)], spares: [sends('b=1', FORM)] }],
    ['an object in a form becomes required', (required) => posting(FORM, object({ address: object({ city: string }), b: string }, required)), [], ['address'],
      { breaks: [sends('b=1', FORM)], spares: [sends('address[city]=Oslo', FORM)] }],
    ['a part is removed', (more) => posting('multipart/form-data', object({ file: string, ...more })), { caption: string }, {}, { breaks: [uploads('file', 'caption')], spares: [uploads('file')] }],
    ['a part becomes required', (required) => posting('multipart/form-data', object({ file: string, caption: string }, required)), [], ['caption'], { breaks: [uploads('file')], spares: [uploads('file', 'caption')] }],
    ['a part is limited to a type', (file) => posting('multipart/form-data', object({ file: { ...string, format: 'binary' }, caption: string }), { file }), {}, { contentType: 'image/png' }, { breaks: [uploads('file')], spares: [uploads('caption')] }],
    ['a part takes more types', (contentType) => posting('multipart/form-data', object({ file: string }), { file: { contentType } }), 'image/png', 'image/*, text/csv', { spares: [uploads('file')] }],
    ['a form is no longer taken', (types) => endpoint({ requestBody: { content: Object.fromEntries(types.map((type) => [type, { schema: object({ a: string }) }])) }, ...ok }), [JSON_TYPE, FORM], [JSON_TYPE],
      { breaks: [sends('a=1', FORM)], spares: [sends({ a: '1' }, 'application/json; charset=UTF-8'), { request: { body: { a: '1' } } }] }],
    ['CSV is no longer sent', (more) => offering({ ...json(object({ id: string })).content, ...more }), { 'text/csv': { schema: string } }, {},
      { breaks: [shows({ Accept: 'text/csv' }), { response: typed('text/csv', 'id') }], spares: [reads({ id: '1' }), { response: { body: { id: '1' } } }, shows({ Accept: JSON_TYPE })] }],
    ['one version of a media type changes', (id) => offering({ 'application/json;v=1': { schema: object({ id }) }, 'application/json;v=2': { schema: object({ id: integer }) } }), integer, number,
      { breaks: [{ response: typed('application/json; v=1', { id: 1 }) }, reads({ id: 1 })], spares: [{ response: typed('application/json; v=2', { id: 1 }) }] }],
    ['an XML element becomes an attribute', (xml) => endpoint({ responses: { 200: { content: { [XML]: { schema: ref('O') }, [JSON_TYPE]: { schema: ref('O') } } } } }, { O: object({ id: { ...string, xml } }) }), undefined, { attribute: true },
      { breaks: [replayed({ response: typed(XML, '<O><id>1</id></O>') })], spares: [reads({ id: '1' })] }],
    ['the schema that names an XML root is renamed', (name) => endpoint({ requestBody: { content: { [XML]: { schema: ref(name) }, [JSON_TYPE]: { schema: ref(name) } } }, ...ok }, { [name]: object({}) }), 'Order', 'Purchase',
      { breaks: [replayed(sends('<Order/>', XML))], spares: [sends({})] }],
    ['a renamed schema keeps its XML name', (name) => endpoint({ requestBody: { content: { [XML]: { schema: ref(name) } } }, ...ok }, { [name]: object({}, [], { xml: { name: 'Order' } }) }), 'Order', 'Purchase', { spares: [replayed(sends('<Order/>', XML))] }],
  ],

  parameters: [
    ['a required query parameter is added', having, undefined, query('tenant', string, { required: true }), { breaks: [{}], spares: [asks('tenant=a')] }],
    ['a query parameter is renamed', (name) => having(query(name, integer)), 'limit', 'size', { breaks: [asks('limit=1')], spares: [{}] }],
    ['a parameter moves to a header', (place) => having({ name: 'tenant', in: place, schema: string }), 'query', 'header', { breaks: [asks('tenant=a')], spares: [{}] }],
    ['a list is no longer exploded', (explode) => having(query('id', list(integer), { explode })), true, false, { breaks: [asks('id=1&id=2')], spares: [{}] }],
    ['a list changes its delimiter', (style) => having(query('id', list(string), { style, explode: false })), 'pipeDelimited', 'spaceDelimited', { breaks: [asks('id=a|b')], spares: [{}] }],
    ['one value becomes a list', (schema) => having(query('id', schema)), integer, list(integer), { spares: [asks('id=1')] }],
    ['a number becomes text', (schema) => having(query('id', schema)), integer, string, { spares: [asks('id=1')] }],
    ['a deep object requires a field', (required) => having(query('f', object({ a: string, b: string }, required), { style: 'deepObject' })), [], ['a'], { breaks: [asks('f[b]=1')], spares: [asks('f[a]=1'), {}] }],
    ['a spread object is removed', (page) => having(page, query('sort', string)), query('page', object({ size: integer })), undefined, { breaks: [asks('size=1')], spares: [asks('sort=id')] }],
    ['a spread object becomes required', (required) => having(query('page', object({ size: integer }), { required })), false, true, { breaks: [{}], spares: [asks('size=1')] }],
    ['a parameter in JSON tightens', (a) => having({ name: 'f', in: 'query', ...json(object({ a })) }), string, short, { breaks: [asks('f=%7B%22a%22%3A%22x%22%7D')], spares: [{}] }],
    ['a header becomes required', (required) => having({ name: 'X-Tenant', in: 'header', schema: string, required }), false, true, { breaks: [{}], spares: [shows({ 'x-tenant': 'a' })] }],
    ['a header changes its case', (name) => having({ name, in: 'header', schema: string, required: true }), 'X-Tenant', 'x-tenant', { spares: [shows({ 'X-TENANT': 'a' })] }],
    ['a cookie tightens', (schema) => having({ name: 'theme', in: 'cookie', schema }), string, short, { breaks: [shows({ Cookie: 'a=1; theme=dark' })], spares: [shows({ Cookie: 'subtheme=dark' })] }],
    ['a default changes', (value) => having(query('limit', { ...integer, default: value })), 10, 20, { spares: [{}] }],
    ['a path parameter tightens', (schema) => serving({ '/o/{id}': [string, inPath('id', schema)] }), string, integer, { breaks: [gets('/o/7')] }],
    ['a path parameter changes style', (style) => serving({ '/o/{id}': [string, inPath('id', string, { style })] }), 'label', 'matrix', { breaks: [gets('/o/.7')] }],
    ['a path parameter is renamed', (name) => serving({ [`/o/{${name}}`]: [string, inPath(name, integer)] }), 'id', 'orderId', { spares: [gets('/o/7')] }],
  ],

  'paths and servers': [
    ['a template changes beside a literal', (id) => serving({ '/o/{id}': [object({ id })], '/o/recent': [object({ id: integer })] }), integer, number,
      { breaks: [gets('/o/7', { id: 1 })], spares: [gets('/o/recent', { id: 1 })] }],
    ['a literal goes, and a template would take its calls', (more) => serving({ '/o/{id}': [string], ...more }), { '/o/recent': [string] }, {}, { breaks: [gets('/o/recent')], spares: [gets('/o/7')] }],
    ['a new literal takes calls from a template', (more) => serving({ '/o/{id}': [object({ id: string })], ...more }), {}, { '/o/me': [object({})] }, { breaks: [gets('/o/me', { id: 'me' })], spares: [gets('/o/7', { id: '7' })] }],
    ['the closer template does not fit the value', (id) => serving({ '/f/{n}.json': [object({ id: integer }), inPath('n', integer)], '/f/{name}': [object({ id })] }), integer, number,
      { breaks: [gets('/f/a.json', { id: 1 })], spares: [gets('/f/1.json', { id: 1 })] }],
    ['of two templates only one fits the value', (id) => serving({ '/{year}/b': [object({ id }), inPath('year', integer)], '/a/{name}': [object({ id: integer })] }), integer, number,
      { breaks: [gets('/2026/b', { id: 1 })], spares: [gets('/a/b', { id: 1 })] }],
    ['a replay passes on a path that the document spells otherwise', (id) => serving({ '/orders/{id}': [object({ id })], '/other': [object({ id: integer })] }), integer, number,
      { breaks: ['/gateway/orders/7', '/Orders/7', '/orders/7/', '/orders//7'].map((path) => replayed(gets(path, { id: 1 }))), spares: [replayed(gets('/gateway/other', { id: 1 })), replayed(gets('/other?x=1', { id: 1 }))] }],
    ['an endpoint goes whose query is in the path of the pact', serving, { '/orders': [string] }, {}, { breaks: [replayed(gets('/orders?x=1')), replayed({ request: { method: 'HEAD' } })] }],
    ['the base path moves', (url) => serving({ '/o': [string] }, { servers: [{ url }] }), 'https://a.test/v1', 'https://a.test/v2', { breaks: [gets('/v1/o'), gets('/o')] }],
    ['the host moves', (url) => serving({ '/o': [string] }, { servers: [{ url }] }), 'https://a.test/v1', 'https://b.test/v1/', { spares: [gets('/v1/o'), gets('/o')] }],
    ['a prefix moves into the server', as, serving({ '/v1/o': [string] }), serving({ '/o': [string] }, { servers: [{ url: '/v1' }] }), { spares: [gets('/v1/o')] }],
    ['a server variable loses a value', (values) => serving({ '/o': [string] }, { servers: [{ url: '/{v}', variables: { v: { default: 'v2', enum: values } } }] }), ['v1', 'v2'], ['v2'], { breaks: [gets('/v1/o')], spares: [gets('/v2/o')] }],
  ],

  'statuses and response headers': [
    ['a success changes its number', (status) => replying({ [status]: {}, 404: {} }), 200, 201, { breaks: [expects(200)], spares: [expects(404)] }],
    ['a success goes, and a default stays', (more) => replying({ 200: {}, default: {}, ...more }), { 202: {} }, {}, { breaks: [expects(202)], spares: [expects(200), expects(500)] }],
    ['an error goes', (more) => replying({ 200: {}, ...more }), { 409: {} }, {}, { breaks: [expects(409)], spares: [expects(200)] }],
    ['an error joins its range', (status) => replying({ 200: {}, [status]: json(whole({ title: string })) }), 404, '4XX', { spares: [reads({ title: 't' }, 404)] }],
    ['a range of successes becomes one', (status) => replying({ [status]: json(whole({ id: string })) }), '2XX', 200, { breaks: [expects(201)], spares: [reads({ id: '1' })] }],
    ['an error leaves the default, with a looser body', (more) => replying({ 200: {}, default: json(whole({ title: string })), ...more }), {}, { 404: json(object({ title: string })) },
      { breaks: [reads({ title: 't' }, 404)], spares: [reads({ title: 't' }, 500)] }],
    ['a range leaves the default, which then changes', replying, { 200: {}, default: json(whole({ title: string })) }, { 200: {}, '4XX': json(whole({ title: string })), default: json(object({ title: string })) },
      { breaks: [reads({ title: 't' }, 500)], spares: [reads({ title: 't' }, 404)] }],
    ['a status matcher takes another status, whose body changes', (title) => replying({ 400: json(whole({ title: integer })), 503: json(whole({ title })) }), integer, number,
      { breaks: [{ version: '4.0', response: { status: 400, body: { content: { title: 1 } }, matchingRules: { status: { matchers: [{ match: 'statusCode', status: 'error' }] } } } }], spares: [reads({ title: 1 }, 400)] }],
    ['an optional header goes', (headers) => replying({ 200: { headers } }), { 'X-Total': { schema: integer } }, {}, { breaks: [{ response: { headers: { 'x-total': '1' } } }], spares: [{}] }],
    ['an optional header of HTTP itself goes', (headers) => replying({ 200: { headers } }), { Location: { schema: string } }, {}, { breaks: [{ response: { headers: { Location: '/o/1' } } }], spares: [{}] }],
    ['a header stops being required', (required) => replying({ 200: { headers: { ETag: { required } } } }), true, false, { breaks: [{ response: { headers: { etag: 'a' } } }], spares: [{}] }],
  ],

  security: [
    ['an open API asks for a key', secured, [], [{ key: [] }], { breaks: [{}, bearing], spares: [keyed] }],
    ['a key moves to the query', secured, [{ key: [] }], [{ token: [] }], { breaks: [keyed] }],
    ['one of two ways goes', secured, [{ basic: [] }, { bearer: [] }], [{ bearer: [] }], { breaks: [shows({ Authorization: 'Basic eDp5' })], spares: [bearing] }],
    ['a key goes, and a token with scopes stays', secured, [{ key: [] }, { oauth: ['read'] }], [{ oauth: ['read'] }], { breaks: [keyed], spares: [bearing] }],
    ['one of two scopes is no longer enough', secured, [{ oauth: ['read'] }, { oauth: ['admin'] }], [{ oauth: ['admin'] }], { breaks: [bearing] }],
    ['a scope is added beside a key', (scopes) => secured([{ key: [] }, { oauth: scopes }]), ['read'], ['read', 'write'], { breaks: [bearing], spares: [keyed] }],
    ['both are now needed', secured, [{ key: [] }, { session: [] }], [{ key: [], session: [] }], { breaks: [keyed], spares: [shows({ 'X-Key': 'k', Cookie: 'sid=1' })] }],
    ['another way is added', secured, [{ key: [] }], [{ key: [] }, { bearer: [] }], { spares: [keyed] }],
  ],

  'Swagger 2.0': [
    ['a faithful move of a body', as, swagger({ parameters: [{ name: 'b', in: 'body', schema: object({ note: { ...string, 'x-nullable': true } }) }] }), taking(object({ note: { type: ['string', 'null'] } })), { spares: [sends({ note: null })] }],
    ['a move that drops x-nullable', as, swagger({ parameters: [{ name: 'b', in: 'body', schema: object({ note: { ...string, 'x-nullable': true } }) }] }), taking(object({ note: string })), { breaks: [sends({ note: 'n' })], spares: [sends({})] }],
    ['a faithful move of a form', as, swagger({ parameters: [{ name: 'a', in: 'formData', type: 'integer' }] }), posting(FORM, object({ a: integer })), { spares: [sends('a=1', FORM)] }],
    ['a move that forgets that lists had commas', as, swagger({ parameters: [{ name: 'id', in: 'query', ...list(string) }] }), having(query('id', list(string))), { breaks: [asks('id=a,b')], spares: [{}] }],
    ['a move that forgets the base path', as, swagger({}, { basePath: '/v1' }), endpoint(ok), { breaks: [{ request: { path: '/v1/orders' } }] }],
    ['consumes changes beside no body', (type) => swagger({ consumes: [type] }), 'text/csv', 'application/pdf', { breaks: [sends(undefined, 'text/csv')], spares: [{}] }],
    ['produces changes beside no schema', (type) => swagger({ produces: [type] }), 'text/csv', 'application/pdf', { breaks: [shows({ Accept: 'text/csv' }), { response: typed('text/csv') }], spares: [{}] }],
  ],

  'pacts of each version': [
    ['a type changes under a type matcher', (id) => returning(list(object({ id, name: string }))), integer, number, {
      breaks: [
        { version: '2.0.0', response: { body: [{ id: 1 }], matchingRules: { '$.body': { min: 1, match: 'type' } } } },
        { response: { body: [{ id: 1 }], matchingRules: { body: { '$[*].id': { matchers: [{ match: 'integer' }] } } } } },
        { version: '4.0', response: { body: { content: [{ id: 1 }], contentType: JSON_TYPE, encoded: false } } },
        { version: '4.0', response: { body: { content: btoa('[{"id":1}]'), contentType: JSON_TYPE, encoded: 'base64' } } },
      ],
      spares: [{ version: '4.0', response: { body: { content: btoa('[{"name":"a"}]'), contentType: JSON_TYPE, encoded: 'base64' } } }],
    }],
    ['a list is promised more items than the example of a matcher has', (minItems) => returning({ ...list(string), minItems }), 1, 2,
      { breaks: [reads(['a'])], spares: [{ response: { body: ['a'], matchingRules: { body: { $: { matchers: [{ match: 'type', min: 1 }] } } } } }] }],
    ['a query is a map of lists', (maximum) => having(query('limit', { ...integer, maximum })), 100, 50,
      { breaks: [{ request: { query: { limit: ['5'] } } }, { version: '4.0', request: { query: { limit: ['5'] } } }], spares: [{ request: { query: { other: ['5'] } } }] }],
  ],
};

describe.each(Object.entries(releases))('%s', (_group, rows) => {
  test.each(rows)('%s', (_name, documentOf, live, candidate, labels) =>
    expectRelease(documentOf(live), documentOf(candidate), labels),
  );
});
