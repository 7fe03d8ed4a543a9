import { describe, expect, it } from 'vitest';
import { SpelledNumber } from '../../../contracts/json.js';
import { generateRequest } from '../../../contracts/pact/generators/generate.js';
import { matchRequest } from '../../../contracts/pact/matching/match.js';
import { requestOnWire } from '../../../contracts/pact/wire.js';
import { seededRandom } from '../../../contracts/random.js';
import { interactionOf } from './compare.js';

const context = {
  stateValues: { id: 42, user: { name: 'Ada' } },
  now: new Date('2024-01-31T10:20:30.400Z'),
  random: seededRandom(''),
};

function sent(request) {
  const { target, headers, body } = requestOnWire(generateRequest(interactionOf({ request }).request, context));
  return { target, headers: Object.fromEntries(headers), body: Buffer.from(body).toString('latin1') };
}

describe('a request on the wire', () => {
  it.each([
    [{ path: '/a%2Fb/../c//d' }, '/a%2Fb/../c//d'],
    [{ path: '/café 100%' }, '/caf%C3%A9%20100%25'],
    [{ query: 'a=b+c&d=%2f&e' }, '/?a=b+c&d=%2f&e'],
    [{ query: { 'a b': ['1&2', ''], c: [null] } }, '/?a%20b=1%262&a%20b=&c'],
  ])('has the target that %j wrote, and matches itself', (written, target) => {
    const { request } = interactionOf({ request: written });
    expect([requestOnWire(request).target, matchRequest(request, requestOnWire(request))]).toEqual([target, []]);
  });

  it('keeps the spelling of numbers and the declared charset', () => {
    expect(sent({ body: [new SpelledNumber('10.0')] })).toEqual({
      target: '/',
      headers: { 'Content-Type': ['application/json'] },
      body: '[10.0]',
    });
    expect(sent({ headers: { 'Content-Type': 'text/plain; charset=latin1' }, body: 'é' }).body).toBe('é');
    expect(sent({ body: null })).toEqual({ target: '/', headers: {}, body: '' });
  });

  it('tells an escaped slash from a slash', () => {
    const { request } = interactionOf({ request: { path: '/a%2Fb' } });
    const pathsWrongIn = (target) =>
      matchRequest(request, { ...requestOnWire(request), target }).map(({ path }) => path);
    expect([pathsWrongIn('/%61%2fb'), pathsWrongIn('/a/b')]).toEqual([[], ['path']]);
  });
});

describe('generators', () => {
  const state = (expression, dataType?) => ({ type: 'ProviderState', expression, dataType });
  const moment = (expression, format = 'yyyy-MM-dd HH:mm') => ({ type: 'DateTime', expression, format });

  it.each([
    [state('${id}'), '42'],
    [state('${id}', 'STRING'), '"42"'],
    [state('${id}', 'DECIMAL'), '42.0'],
    [state('${user.name} has ${id}'), '"Ada has 42"'],
    [state('${constructor}'), '"example"'],
    [moment('today + 1 month'), '"2024-02-29 10:20"'],
    [moment("next monday @ 9 o'clock pm - 5 minutes"), '"2024-02-05 20:55"'],
    [moment('last wed @ midnight'), '"2024-01-24 00:00"'],
    [moment('', "EEE, d MMM yy h:mm:ss.SS a XXX 'ok'"), '"Wed, 31 Jan 24 10:20:30.40 AM Z ok"'],
    [moment('whenever'), '"example"'],
    [{ type: 'Regex', regex: '(?i)(a{2})-\\1' }, '"aa-aa"'],
    [{ type: 'Unheard' }, '"example"'],
  ])('%j gives %s', (generator, value) => {
    expect(sent({ body: [{ a: 'example' }], generators: { body: { '$[*].a': generator } } }).body).toBe(
      `[{"a":${value}}]`,
    );
  });

  it('apply to the query, headers, XML and forms', () => {
    const generators = {
      query: { id: state('${id}') },
      header: { 'x-id': state('#${id}') },
      body: { '$.a.b.@id': state('${id}'), '$.a.c': state('<${id}') },
    };
    const headers = { 'X-Id': '1', 'Content-Type': 'text/xml' };
    expect(sent({ query: { id: ['1'] }, headers, body: '<a><b id="1"/><c>1</c></a>', generators })).toEqual({
      target: '/?id=42',
      headers: { 'X-Id': ['#42'], 'Content-Type': ['text/xml'] },
      body: '<a><b id="42"/><c>&lt;42</c></a>',
    });
    const form = { headers: { 'Content-Type': 'application/x-www-form-urlencoded' }, body: 'id=1&b=2' };
    expect(sent({ ...form, generators: { body: { '$.id': state('${id}') } } }).body).toBe('id=42&b=2');
  });
});
