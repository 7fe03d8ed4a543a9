import { messageOf } from '../../input-error.js';
import { memoize } from '../memoize.js';
import { announceRegex } from '../regex/time-limit.js';
import { abbreviated, MONTHS, tokensOf, WEEKDAYS, type DateKind } from './pattern.js';

const ISO_TIME = `HH:mm[:ss[.n]][XXX]`;
const ISO: Record<DateKind, string> = { date: 'yyyy-MM-dd', time: ISO_TIME, timestamp: `yyyy-MM-dd'T'${ISO_TIME}` };

/** The numeric fields, with their least and greatest values. */
const RANGES = new Map<string, readonly [number, number]>(
  Object.entries({
    ...{ M: [1, 12], L: [1, 12], d: [1, 31], D: [1, 366], Q: [1, 4], q: [1, 4] },
    ...{ w: [1, 53], W: [0, 6], F: [1, 7], e: [1, 7], c: [1, 7] },
    ...{ H: [0, 23], k: [1, 24], K: [0, 11], h: [1, 12], m: [0, 59], s: [0, 59] },
  } as const),
);

const [HOURS, MINUTES] = ['[+-](?:0\\d|1[0-8])', '[0-5]\\d'];
const OFFSETS = [`(?:${MINUTES})?`, MINUTES, `:${MINUTES}`, `(?:${MINUTES}){1,2}`, `(?::${MINUTES}){1,2}`];
const ZONE_ID = `[A-Z][A-Za-z]+(?:/[\\w+-]+){1,2}|(?:GMT|UTC?)?${HOURS}:${MINUTES}|GMT|UTC?|Z`;

/** Undefined when the text is a real date in this Java format, or in ISO 8601 if there is no format. */
export function unmetDateFormat(
  kind: DateKind,
  format: string | undefined,
  text: string | undefined,
): string | undefined {
  const compiled = compile(format ?? ISO[kind]);
  const demand = `a ${kind} in the format ${format ?? 'of ISO 8601'}`;
  if (typeof compiled === 'string') return `${demand}, which cannot be read (${compiled})`;
  announceRegex(format ?? ISO[kind], compiled.steps);
  const match = text === undefined ? null : compiled.regex.exec(text);
  return match && isReal(compiled.letters, match.slice(1)) ? undefined : demand;
}

const compile = memoize((format: string): { regex: RegExp; letters: string[]; steps: number } | string => {
  const letters: string[] = [];
  try {
    const pieces = tokensOf(format).map((token) => {
      if (token.kind === 'literal') return token.text.replace(/\W/g, '\\$&');
      if (token.kind === 'optional') return token.opens ? '(?:' : ')?';
      letters.push(token.letter);
      return `(${fieldSource(token.letter, token.count)})`;
    });
    return {
      regex: new RegExp(`^${pieces.join('')}$`),
      letters,
      steps: pieces.length * 9 ** pieces.filter((piece) => /\)\?|\{1,/.test(piece)).length,
    };
  } catch (error) {
    return messageOf(error).replace(/^Invalid regular expression.*/s, 'its brackets do not pair up');
  }
});

function fieldSource(letter: string, count: number): string {
  const oneOf = (names: string[]): string => names.map((name) => abbreviated(name, count)).join('|');
  if ('ML'.includes(letter) && count > 2) return oneOf(MONTHS);
  if (letter === 'E' || ('ec'.includes(letter) && count > 2)) return oneOf(WEEKDAYS);
  if ('Qq'.includes(letter) && count > 2) return count === 4 ? '(?:1st|2nd|3rd|4th) quarter' : 'Q[1-4]';
  if (RANGES.has(letter)) return `\\d{${count},${Math.max(count, letter === 'D' ? 3 : 2)}}`;
  if ('yuY'.includes(letter)) return count === 2 ? '\\d\\d' : `\\d{${count},${Math.max(count, 4)}}`;
  if ('nNA'.includes(letter)) return `\\d{${count},${Math.max(count, letter === 'N' ? 14 : 9)}}`;
  const offset = HOURS + (OFFSETS[count - 1] ?? '');
  switch (letter) {
    case 'S':
      return `\\d{${count}}`;
    case 'a':
      return '[AP]M|[ap]m';
    case 'G':
      return count === 4 ? 'Anno Domini|Before Christ' : 'AD|BC';
    case 'X':
      return `Z|${offset}`;
    case 'x':
      return offset;
    case 'Z':
      // Pact JVM's own ISO formats end in ZZ, which there means an offset with a colon.
      if (count === 2) return `Z|${HOURS}:?${MINUTES}`;
      return count < 4 ? HOURS + MINUTES : count === 4 ? fieldSource('O', 4) : fieldSource('X', 5);
    case 'O':
      return `(?:GMT|UTC)(?:[+-]\\d\\d?(?::${MINUTES})?)?`;
    case 'V':
      return ZONE_ID;
    case 'z':
    case 'v':
      return `${ZONE_ID}|${count < 4 ? '[A-Z]{2,5}' : '(?:[A-Z][a-z]+ ){1,4}Time'}`;
    default:
      throw new SyntaxError(`"${letter}" is not a pattern letter; put it in single quotes`);
  }
}

function isReal(letters: readonly string[], texts: readonly (string | undefined)[]): boolean {
  let [year, month, day] = [2000, 1, 1];
  for (const [at, letter] of letters.entries()) {
    const text = texts[at];
    if (text === undefined) continue;
    const value = Number(text);
    const [least, most] = RANGES.get(letter) ?? [-Infinity, Infinity];
    if (value < least || value > most) return false;
    if (letter === 'd') day = value;
    else if ('yuY'.includes(letter)) year = 2000 + (value % 400);
    else if ('ML'.includes(letter)) month = value || MONTHS.findIndex((name) => name.startsWith(text)) + 1;
  }
  return day <= new Date(Date.UTC(year, month, 0)).getUTCDate();
}
