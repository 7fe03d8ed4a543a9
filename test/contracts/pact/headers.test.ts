import { expect, it } from 'vitest';
import { compare, regex, rulesOf } from './compare.js';

const DATE = 'Mon, 02 Mar 2020 10:00:00 GMT';

// A header, its example, a rule, the lines that it accepts and those that it refuses.
it.each([
  ['Vary', 'a, b', undefined, [['a,b'], ['a', 'b']], [['b, a'], ['a'], ['A, b'], ['a, b, c'], []]],
  ['X-Note', '"a, b"', undefined, [['"a, b"']], [['"a,b"']]],
  ['X-Note', '', undefined, [['']], [['a'], []]],
  ['Date', DATE.split(', '), undefined, [[DATE]], [[DATE.replace(', ', ',')]]],
  [
    'X-When',
    DATE,
    { match: 'datetime', format: 'EEE, dd MMM yyyy HH:mm:ss z' },
    [['Tue, 01 Dec 2026 08:30:00 GMT']],
    [['Tue']],
  ],
  [
    'Content-Type',
    'text/csv; charset=utf-8',
    undefined,
    [['TEXT/CSV;a=b; Charset="UTF-8"']],
    [['text/csv'], ['text/csv2; charset=utf-8']],
  ],
  ['Content-Type', 'a/b; v=One', undefined, [['a/b;v="One"']], [['a/b; v=one']]],
  ['X-Count', '1', 'integer', [['25'], ['1', '2']], [['1,000'], ['1.5'], ['']]],
  ['Allow', 'GET', regex('GET|PUT'), [['PUT, GET']], [['GET, POST']]],
  ['X-Ids', '1, 2', regex('\\d, \\d'), [['3, 4']], [['3']]],
  [
    'Set-Cookie',
    [`a=1; Expires=${DATE}`, 'b=2'],
    undefined,
    [['b=2', 'c=3', `a=1; Expires=${DATE}`]],
    [['b=2'], ['b=2', 'a=1']],
  ],
  ['Set-Cookie', 'id=1', regex('id=\\d+'), [['theme=dark', 'id=7']], [['id=x']]],
])('the header %s: %j under %j', (name, example, rule, good, bad) => {
  const response = {
    headers: { [name]: example },
    matchingRules: { header: rulesOf(rule && { [name.toUpperCase()]: rule }) },
  };
  const accepts = (lines) =>
    compare(response, { headers: lines.map((line) => [name.toLowerCase(), line]) }).length === 0;
  expect([...good, ...bad].filter(accepts)).toEqual(good);
});
