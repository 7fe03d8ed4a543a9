import { describe, expect, it } from 'vitest';
import { readJson } from '../../../contracts/read-json.js';
import { compare, compareBodies, regex } from './compare.js';

const accepts = (rule, example: string, actual: string) =>
  compareBodies(readJson(`{"n":${example}}`, 'the example'), `{"n":${actual}}`, rule && { '$.n': rule }).length === 0;

const date = (format?: string, match = 'datetime') => ({ match, format });

describe('a value', () => {
  // A rule, the example, what it accepts and what it refuses.
  it.each([
    [undefined, '10', ['10.0', '1e1', '100E-1'], ['"10"', '10.000000000000000001', 'null', '[10]']],
    [undefined, '0', ['-0', '0.0', '0e5'], ['false', '1e-400']],
    [undefined, '9007199254740993', ['9007199254740993.0'], ['9007199254740992']],
    [undefined, '1e400', ['10e399'], ['1e401', '-1e400']],
    [undefined, 'null', ['null'], ['""', '{}', '0']],
    ['integer', '1', ['-5', '123456789012345678901234567890'], ['10.0', '1e2', '"7"', 'null']],
    ['decimal', '1.5', ['10.0', '1e-7', '0.0'], ['10', '0', '"1.5"']],
    ['type', '1', ['1.5', '1e400'], ['"1"', 'null', '{}']],
    ['type', '[1, "a"]', ['[]', '[2, "b", 3]'], ['["a"]', '{}', 'null']],
    ['equality', '{"a":1}', ['{"a":1}'], ['{"a":1,"b":2}']],
    ['notEmpty', '{"a":1}', ['{"a":2}'], ['{}', 'null']],
    ['semver', '"1.0.0"', ['"1.2.3-rc.1+b"'], ['"v1.2.3"', '"01.2.3"', '" 1.2.3"']],
    [regex('.*'), '"a"', ['""', '1', 'true'], ['null', '{}', '[]']],
    [regex('.*'), '{"a":"b"}', ['{"a":"c"}'], ['"text"', '{}']],
    [regex('\\d\\.\\d\\d'), '1.25', ['1.50'], ['1.5', '11.50']],
    [{ match: 'type', min: 1 }, '[{"tags":[1]}]', ['[{"tags":[]}]'], ['[]', '[{}]']],
    [
      { combine: 'OR', matchers: [{ match: 'type', min: 1 }, { match: 'null' }] },
      '[1]',
      ['null', '[2,3]'],
      ['[]', '1'],
    ],
    [{ combine: 'OR', matchers: [regex('a'), regex('b')] }, '["a"]', ['["b","a"]'], ['["c"]']],
    [[regex('a.*'), { match: 'include', value: 'z' }], '"az"', ['"abz"'], ['"ab"', '"z"']],
    [{ match: 'eachValue', rules: [{ match: 'integer' }] }, '[]', ['[1,2]'], ['[1,"2"]']],
    [{ match: 'eachKey', rules: [regex('[a-z]')] }, '{"a":1}', ['{"a":2,"b":3}'], ['{"A":1}', '{"b":"1"}']],
    [['values', { match: 'type', min: 1 }], '{"a":1}', ['{"b":2}'], ['{}', '{"b":"2"}']],
    [{ match: 'arrayContains', variants: [{ index: 0 }] }, '[1]', ['[2,1]'], ['[2]', '[]', '1']],
    [
      date('yyyy-MM-dd'),
      '""',
      ['"2024-02-29"'],
      ['"2023-02-29"', '"1900-02-29"', '"2023-13-01"', '"2023-2-3"', 'null'],
    ],
    [date('yyyyMMdd'), '1', ['20240131'], ['20240431']],
    [date('EEE, d MMM yyyy HH:mm:ss z'), '""', ['"Tue, 1 Dec 2026 08:30:00 GMT"'], ['"Tue, 31 Nov 2026 08:30:00 GMT"']],
    [date('HH:mm[:ss]XXX'), '""', ['"10:00Z"', '"10:00:59-03:30"'], ['"24:00Z"', '"10:00+0100"', '"10:00"']],
    [date("h 'o''clock' a"), '""', [`"9 o'clock PM"`], [`"13 o'clock PM"`]],
    [date(), '""', ['"2026-01-02T03:04:05.678+01:00"', '"2026-01-02T03:04"'], ['"2026-01-02"']],
    [date('yyyy-MM-ddTHH'), '""', [], ['"2026-01-02T03"']],
  ])('under %j, with the example %s', (rule, example, good, bad) => {
    expect([...good, ...bad].filter((actual) => accepts(rule, example, actual))).toEqual(good);
  });
});

describe('rules', () => {
  it('go by the weight of their paths, and all hold when they tie', () => {
    const example = { a: { b: 'x', c: 'x' } };
    expect(
      compareBodies(example, '{"a":{"b":"y","c":"y"}}', { $: 'type', '$.*.*': 'type', '$.a.c': 'equality' }),
    ).toEqual(['$.a.c: Expected "x", but got "y".']);
    expect(compareBodies(example, '{"a":{"b":"y","c":"y"}}', { '$.a.*': 'type', '$.*.b': regex('x') })).toEqual([
      '$.a.b: Expected a value that matches /x/, but got "y".',
    ]);
  });

  it('fail when one is unknown, though no value reaches it and an alternative holds', () => {
    const unknown = {
      combine: 'OR',
      matchers: [{ match: 'type' }, { match: 'eachValue', rules: [{ match: 'vibes' }] }],
    };
    expect(compareBodies({}, '{}', { '$.absent': unknown })).toEqual([
      '$.absent: The matching rule {"match":"vibes"} is unknown or incomplete.',
    ]);
  });

  it('take a list of statuses', () => {
    const response = {
      status: 200,
      matchingRules: { status: { matchers: [{ match: 'statusCode', status: [200, 204] }] } },
    };
    expect(compare(response, { status: 204 })).toEqual([]);
    expect(compare(response, { status: 201 })).toEqual([
      {
        part: 'status',
        path: 'status',
        expected: 200,
        actual: 201,
        message: 'Expected one of the statuses 200, 204, but got 201.',
      },
    ]);
  });
});

describe('a regular expression', () => {
  it.each([
    ['a|ab', 'ab', 'abc'],
    ['^a$', 'a', 'a\n'],
    ['\\A(?i:yes)no\\z', 'YESno', 'YESNO'],
    ['(?i)[a-c]+(?-i)d', 'AbCd', 'AbCD'],
    ['(?i)[^a]', 'b', 'A'],
    ['(?-mix:\\d+)', '12', '1a'],
    ['(?x) \\d+ # digits\n - \\d', '12-3', '12 - 3'],
    ['(?s)a.b', 'a\nb', 'ab'],
    ['\\Qa.b\\E+', 'a.bb', 'axb'],
    ['[[:alpha:]_]\\p{Digit}\\h', '_1f', '_1g'],
    ['\\p{L}+', 'José', 'a1'],
    ['[a-z&&[^aeiou]]', 'b', 'a'],
    ['[\\w-.]+\\-\\/[]a][{[]', 'a-.-/][', 'a-.-/b['],
    ['a*+b|c*+c', 'aab', 'cc'],
    ['(?P<q>[\'"])(a)\\k<q>\\2', '"a"a', '"a\'a'],
    ['\\x{1F600}.{,2}{', '😀😀{', '😀abc{'],
  ])('%j takes %j and not %j', (pattern, good, bad) => {
    expect([good, bad].map((text) => accepts(regex(pattern), '""', JSON.stringify(text)))).toEqual([true, false]);
  });

  it('fails when it cannot be read', () => {
    expect(compareBodies({ n: '(' }, '{"n":"("}', { '$.n': regex('(') })).toEqual([
      '$.n: Expected a value that matches /(/, which cannot be read (a ")" is missing at character 2), but got "(".',
    ]);
  });

  it('is given up when it backtracks badly, and leaves the next comparison sound', () => {
    const rules = { '$.n': regex('(a+)+') };
    expect(compareBodies({ n: 'a' }, JSON.stringify({ n: `${'a'.repeat(60)}!` }), rules)).toEqual([
      '$: Gave up on /(a+)+/, which backtracks too much: the limit is 2 seconds. Simplify it.',
    ]);
    expect(compareBodies({ n: 'a' }, '{"n":"aaa"}', rules)).toEqual([]);
  });
});
