import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../contracts/input-error.js';
import { canonicalJson, SpelledNumber, writeJson } from '../../contracts/json.js';
import { MAX_NESTING, readJson, readPlainJson } from '../../contracts/read-json.js';
import { decodeText, printable, shellWord } from '../../contracts/text.js';

describe('readJson', () => {
  it('keeps the spelling of numbers that a double would change', () => {
    const text = '{"a":10.0,"b":[9007199254740993,1e3,-0,2.5],"c":"10.0 \\" 1.0"}';
    const spelled = (spelling) => new SpelledNumber(spelling);
    expect(readJson(text, 'x')).toEqual({
      a: spelled('10.0'),
      b: [spelled('9007199254740993'), spelled('1e3'), spelled('-0'), 2.5],
      c: '10.0 " 1.0',
    });
    expect(writeJson(readJson(text, 'x'))).toBe(text);
  });

  it.each([
    ['{\n  "a": tru,\n}', 'pact.json is not valid JSON: unexpected ",", at line 2, column 11.'],
    ['{"a": 1,\n}', 'pact.json is not valid JSON: unexpected "}", at line 2, column 1.'],
    ['{"a": [1', 'pact.json is not valid JSON: it ends too early, at line 1, column 9.'],
    ['<html>', 'pact.json is not valid JSON: unexpected "<", at line 1, column 1.'],
    [' ', 'pact.json is empty, where JSON was expected.'],
    ['['.repeat(100_000), 'pact.json is nested more than 200 levels deep, at line 1, column 201.'],
  ])('names the place of a fault (%#)', (text, message) => {
    expect(() => readJson(text, 'pact.json')).toThrow(new InputError(message));
  });

  it('writes back what it read, and refuses anything else with an InputError', () => {
    fc.assert(
      fc.property(fc.json(), fc.nat(), fc.string({ maxLength: 2 }), (text, at, noise) => {
        expect(writeJson(readJson(text, 'x'))).toBe(text);
        const damaged = text.slice(0, at % text.length) + noise + text.slice((at % text.length) + 1);
        const outcome = (read) => {
          try {
            return JSON.stringify(read(damaged, 'x'));
          } catch (error) {
            return error.name;
          }
        };
        expect(outcome(readJson)).toBe(outcome((each) => JSON.parse(each)).replace(/^SyntaxError$/, 'InputError'));
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  it.each([readJson, readPlainJson])(
    'counts nesting outside strings alone, however many and long they are (%#)',
    (read) => {
      const piece = fc.constantFrom('[', ']', '{', '}', '"', '\\', '\n', 'é');
      const strings = fc.array(fc.string({ unit: piece, maxLength: 300, size: 'max' }), {
        maxLength: 150,
        size: 'max',
      });
      fc.assert(
        fc.property(strings, (texts) => {
          const nested = (depth) => `[${JSON.stringify(texts)},${'['.repeat(depth - 1)}${']'.repeat(depth)}`;
          expect(read(nested(MAX_NESTING), 'x')[0]).toEqual(texts);
          expect(() => read(nested(MAX_NESTING + 1), 'x')).toThrow('nested more than');
        }),
        { seed: 1, numRuns: 30 },
      );
      expect(read(JSON.stringify(['\n'.repeat(5e6), ...Array(2e6).fill('')]), 'x')).toHaveLength(2e6 + 1);
    },
  );

  it('gives equal values the same canonical text', () => {
    expect(canonicalJson(readJson('{"b":{"d":1,"c":2},"a":[2,1]}', 'x'))).toBe('{"a":[2,1],"b":{"c":2,"d":1}}');
  });
});

describe('text', () => {
  const clean = '{\n"é": 1}';
  it.each([
    ['a byte-order mark', Buffer.from(`\uFEFF${clean}`)],
    ['CRLF', Buffer.from(clean.replace('\n', '\r\n'))],
    ['UTF-16LE', Buffer.from(`\uFEFF${clean}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\uFEFF${clean}`, 'utf16le').swap16()],
    ['UTF-16 without a mark', Buffer.from(clean, 'utf16le')],
  ])('decodes %s', (_, bytes) => {
    expect(decodeText(bytes, 'x')).toBe(clean);
  });

  it('does not guess a code page', () => {
    expect(() => decodeText(Buffer.from(clean, 'latin1'), 'a.json')).toThrow(
      'a.json is not valid UTF-8 text. Save it as UTF-8.',
    );
  });

  it('keeps text as text in terminals and shells', () => {
    expect(printable('a\u001b[2J\r\n\u202eb')).toBe('a\\u001b[2J\\u000d\n\\u202eb');
    expect(['1.0+b', "Sam's $app", ''].map(shellWord)).toEqual(['1.0+b', `'Sam'\\''s $app'`, "''"]);
  });
});
