import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../contracts/input-error.js';
import { momentOf } from '../../../contracts/pact/dates/expression.js';
import { matchRequest, matchResponse } from '../../../contracts/pact/matching/match.js';
import { parseSelector, writeSelector } from '../../../contracts/pact/selector.js';
import { requestOnWire, responseOnWire } from '../../../contracts/pact/wire.js';
import { compare, compareBodies, interactionOf, regex } from './compare.js';

const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 4, numRuns: 400 });
const madeOf = (pieces: string) => fc.string({ unit: fc.constantFrom(...pieces.split(' '), ' '), maxLength: 12 });
const json = fc.json({ maxDepth: 4 }).map((text) => JSON.parse(text));

const TYPES = ['application/json', 'text/xml', 'text/plain', 'image/png', 'application/x-www-form-urlencoded'];
const markup = madeOf(
  '<a> </a> <b/> <a x="1" > < & &amp; &x; ]]> <![CDATA[ <!-- <?xml = % %E9 --b --b-- \r\n é { [ " 1',
);

function leavesOf(value, path = []) {
  if (typeof value !== 'object' || value === null) return [path];
  return Object.keys(value).flatMap((key) => leavesOf(value[key], [...path, Array.isArray(value) ? Number(key) : key]));
}

describe('for any input', () => {
  it('a body matches itself, with or without a type rule', () => {
    const rules = fc.constantFrom({}, { body: { $: { matchers: [{ match: 'type' }] } } });
    holds(fc.oneof(json, markup), fc.constantFrom(undefined, ...TYPES), rules, (body, type, matchingRules) => {
      const part = { headers: { 'Content-Type': type ?? null }, body, matchingRules };
      const { request, response } = interactionOf({ request: part, response: part });
      expect([
        matchRequest(request, requestOnWire(request)),
        matchResponse(response, responseOnWire(response)),
      ]).toEqual([[], []]);
    });
  });

  it('a changed value that no rule relaxes is reported at its path, and nowhere else', () => {
    holds(json, fc.nat(), (value, choice) => {
      const example = { relaxed: 1, strict: [value, 0] };
      const leaves = leavesOf(example.strict, ['strict']);
      const path = leaves[choice % leaves.length];
      const changed = { ...JSON.parse(JSON.stringify(example)), relaxed: 2 };
      const holder = path.slice(0, -1).reduce((parent, step) => parent[step], changed);
      holder[path.at(-1)] = `${JSON.stringify(holder[path.at(-1)])}!`;
      const matchingRules = { body: { '$.relaxed': { matchers: [{ match: 'type' }] } } };
      const mismatches = compare({ body: example, matchingRules }, { body: JSON.stringify(changed) });
      expect(mismatches.map((mismatch) => mismatch.path)).toEqual([writeSelector(path)]);
    });
  });

  it('a written path reads back as it was', () => {
    holds(fc.array(fc.oneof(fc.nat(), fc.string(), madeOf(`' ] [ . * \\ a "`))), (steps) => {
      expect(parseSelector(writeSelector(steps))).toEqual(steps);
    });
  });

  it('a pattern that JavaScript reads means the same', () => {
    const patterns = madeOf('a b ( ) (?: | * ? {2} [ab] [^a] . \\d \\b (?=a) (?!b) ^');
    holds(patterns, madeOf('a b 1'), (pattern, text) => {
      let native;
      try {
        native = new RegExp(`^(?:${new RegExp(pattern).source})$`);
      } catch {
        return;
      }
      expect(compareBodies({ n: '' }, JSON.stringify({ n: text }), { '$.n': regex(pattern) }).length === 0).toBe(
        native.test(text),
      );
    });
  });

  it('no pattern, date format, expression or path crashes its parser', () => {
    const symbols = madeOf("( ) [ ] { } \\ \\p \\Q \\x{ \\k< ? * + ^ - && : ' $ . @ i y MMM E XXXXXX 9 next é 😀");
    holds(symbols, (text) => {
      const rules = { '$.a': regex(text), '$.b': { match: 'date', format: text }, [text]: 'type' };
      expect(compareBodies({ a: '', b: '' }, 'null', rules)).not.toEqual([]);
      expect(compareBodies({ a: '', b: '' }, JSON.stringify({ a: text, b: text }), rules)).toBeInstanceOf(Array);
      expect(Number.isNaN(momentOf(text, new Date(0))?.getTime())).toBe(false);
    });
  });

  it('no reply crashes the reader of its type', () => {
    const types = fc.constantFrom(...TYPES, 'multipart/mixed; boundary=b');
    holds(
      types,
      markup,
      fc.oneof(markup, fc.uint8Array()),
      fc.constantFrom('', ';charset=utf-16', ';charset=x'),
      (type, example, body, charset) => {
        expect(compareBodies(example, body, {}, type, type + charset)).toBeInstanceOf(Array);
      },
    );
  });

  it('a pact is read and compared, or refused with an InputError', () => {
    const words = [
      'body',
      'header',
      'path',
      '$',
      '$.a',
      'matchers',
      'match',
      'rules',
      'variants',
      'min',
      'regex',
      'type',
      'eachValue',
      'arrayContains',
      'content',
    ];
    const word = fc.constantFrom(...words);
    const odd = fc.anything({ key: word, values: [word, fc.integer(), fc.constant(null)], maxDepth: 5 });
    const part = fc.dictionary(
      fc.constantFrom('body', 'headers', 'query', 'matchingRules', 'generators', 'status'),
      odd,
      { maxKeys: 2 },
    );
    holds(part, fc.constantFrom('2.0.0', '3.0.0'), (written, version) => {
      try {
        const { request } = interactionOf({ request: written, response: written }, version);
        expect(matchRequest(request, requestOnWire(request))).toBeInstanceOf(Array);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    });
  });
});
