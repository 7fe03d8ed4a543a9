import type { Cursor } from './cursor.js';

/** POSIX classes, as `[[:alpha:]]` and `\p{Alpha}` name them. */
const NAMED_CLASSES = new Map(
  Object.entries({
    alpha: 'A-Za-z',
    digit: '0-9',
    alnum: 'A-Za-z0-9',
    upper: 'A-Z',
    lower: 'a-z',
    xdigit: '0-9A-Fa-f',
    word: '\\w',
    space: '\\s',
    blank: ' \\t',
    punct: '\\x21-\\x2f\\x3a-\\x40\\x5b-\\x60\\x7b-\\x7e',
    graph: '\\x21-\\x7e',
    print: '\\x20-\\x7e',
    cntrl: '\\x00-\\x1f\\x7f',
    ascii: '\\x00-\\x7f',
  }),
);

const CONTROLS = new Map(
  Object.entries({ t: '\t', n: '\n', r: '\r', f: '\f', v: '\v', a: '\x07', e: '\x1b', b: '\b' }),
);

const escaped = (character: string): string => `\\u{${(character.codePointAt(0) ?? 0).toString(16)}}`;

/** Node 20 cannot ignore case in one part of a pattern, so both cases are spelled out. */
export function literalSource(character: string, ignoreCase: boolean): string {
  if (!ignoreCase) return escaped(character);
  const cases = new Set([character, character.toLowerCase(), character.toUpperCase()]);
  return `[${[...cases]
    .filter((each) => each.length === character.length)
    .map(escaped)
    .join('')}]`;
}

/** An escape that stands for many characters, such as `\d`. As in Ruby and the Rust verifier, `\h` is a hex digit. */
export function takeClassEscape(cursor: Cursor): string | undefined {
  const [whole, shorthand, sign, braced, letter] = cursor.take(/\\(?:([dDwWsShH])|([pP])(?:\{([^}]+)\}|(\w)))/y) ?? [];
  if (shorthand?.toLowerCase() === 'h') return namedClass('xdigit', shorthand === 'H');
  if (sign === undefined) return whole;
  const name = braced ?? letter ?? '';
  return namedClass(name.replace(/^\^?(Is)?/, ''), (sign === 'P') !== name.startsWith('^'));
}

function namedClass(name: string, negated: boolean): string {
  return `[${negated ? '^' : ''}${NAMED_CLASSES.get(name.toLowerCase()) ?? unicodeProperty(name)}]`;
}

function unicodeProperty(name: string): string {
  try {
    return new RegExp(`\\p{${name}}`, 'v').source;
  } catch {
    return `\\p{Script=${name}}`;
  }
}

/** One character, plain or escaped. */
export function takeLiteral(cursor: Cursor): string {
  const units = cursor.take(/\\u(d[89ab][\da-f]{2})\\u(d[c-f][\da-f]{2})/iy);
  if (units) return String.fromCharCode(...units.slice(1).map((unit) => parseInt(unit, 16)));
  const hex = cursor.take(/\\(?:[xu]\{([\dA-Fa-f]{1,5})\}|x([\dA-Fa-f]{2})|u([\dA-Fa-f]{4}))/y);
  if (hex) return String.fromCodePoint(parseInt(hex[1] ?? hex[2] ?? hex[3] ?? '', 16));
  const octal = cursor.take(/\\(0[0-7]{0,3})/y)?.[1];
  if (octal) return String.fromCharCode(parseInt(octal, 8));
  const [, backslash, character = ''] = cursor.expect(/(\\?)(.)/suy, 'a character');
  if (!backslash || !/[A-Za-z\d]/.test(character)) return character;
  const control = CONTROLS.get(character);
  if (control === undefined) throw new SyntaxError(`\\${character} is not supported`);
  return control;
}

/** The rest of a class, after its `[`. */
export function takeClass(cursor: Cursor, ignoreCase: boolean): string {
  if (cursor.take(/\^\](?![^[]*\])/y)) return '[\\s\\S]';
  const negation = cursor.take(/\^/y) ? '^' : '';
  const operands: string[] = [];
  let members = '';
  do {
    if (cursor.done) throw new SyntaxError('a "[" is never closed');
    if (members && cursor.take(/&&(?!\])/y)) {
      operands.push(members);
      members = '';
    }
    members += takeMember(cursor, ignoreCase);
  } while (!cursor.take(/\]/y));
  return `[${negation}${[...operands, members].map((operand) => `[${operand}]`).join('&&')}]`;
}

function takeMember(cursor: Cursor, ignoreCase: boolean): string {
  const posix = cursor.take(/\[:(\^?)(\w+):\]/y);
  if (posix) return namedClass(posix[2] ?? '', posix[1] === '^');
  // Java and Ruby nest classes. In JavaScript a lone "[" is a member.
  if (cursor.take(/\[(?=(?:\\.|[^\\[\]])+\](?:\\.|[^\\[\]]|\[[^[\]]*\])*\])/y)) return takeClass(cursor, ignoreCase);
  const many = takeClassEscape(cursor);
  if (many !== undefined) return many;
  const first = takeLiteral(cursor);
  if (!cursor.take(/-(?![[\]]|\\[dDwWsSpP])/y)) return literalSource(first, ignoreCase);
  const range = `${escaped(first)}-${escaped(takeLiteral(cursor))}`;
  return ignoreCase ? range + otherCases(new RegExp(`[${range}]`, 'iv')) : range;
}

/** Covers the Latin, Greek and Cyrillic letters. */
function otherCases(range: RegExp): string {
  const letters = Array.from({ length: 0x530 }, (_, code) => String.fromCharCode(code));
  return letters
    .filter((letter) => range.test(letter))
    .map(escaped)
    .join('');
}
