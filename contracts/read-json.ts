import { InputError, messageOf } from './input-error.js';
import { SpelledNumber, type Json } from './json.js';
import { placeIn } from './text.js';

export const MAX_NESTING = 200;

const parse: (text: string, reviver?: (key: string, value: unknown) => unknown) => Json = JSON.parse;

/** Reads JSON and keeps how its numbers are spelled. `source` names the text in errors. */
export function readJson(text: string, source: string): Json {
  const oddNumbers = scan(text, source, true);
  const value = parseOrExplain(text, source);
  return oddNumbers.length === 0 ? value : withSpellings(text, oddNumbers);
}

/** As `readJson`, but every number is a JavaScript number. */
export function readPlainJson(text: string, source: string): Json {
  scan(text, source, false);
  return parseOrExplain(text, source);
}

type Span = [start: number, end: number];

/** Passes over strings and plain text several times faster than a loop. Its bounds keep the engine's stack small. */
const UP_TO_BRACKET = /[^"[\]{}]*(?:"[^"\\]*(?:\\.[^"\\]*){0,100}"[^"[\]{}]*){0,100}/y;

/** One pass that refuses deep nesting before anything recurses, and finds the numbers that a double would respell. */
function scan(text: string, source: string, wantsNumbers: boolean): Span[] {
  const oddNumbers: Span[] = [];
  const number = /[-+.\deE]+/y;
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    if (!wantsNumbers) {
      UP_TO_BRACKET.lastIndex = at;
      UP_TO_BRACKET.test(text);
      at = UP_TO_BRACKET.lastIndex;
    }
    const code = text.charCodeAt(at);
    if (code === 0x22) at = endOfString(text, at);
    else if (code === 0x5d || code === 0x7d) depth -= 1;
    else if ((code === 0x5b || code === 0x7b) && ++depth > MAX_NESTING) {
      throw new InputError(`${source} is nested more than ${MAX_NESTING} levels deep, at ${placeIn(text, at)}.`);
    } else if (wantsNumbers && (code === 0x2d || (code >= 0x30 && code <= 0x39))) {
      number.lastIndex = at;
      number.test(text);
      const spelling = text.slice(at, number.lastIndex);
      if (!isPlainNumber(spelling)) oddNumbers.push([at, number.lastIndex]);
      at = number.lastIndex - 1;
    }
  }
  return oddNumbers;
}

function isPlainNumber(spelling: string): boolean {
  const value = Number(spelling);
  return Math.abs(value) <= Number.MAX_SAFE_INTEGER && String(value) === spelling;
}

function endOfString(text: string, opening: number): number {
  for (let quote = text.indexOf('"', opening + 1); quote !== -1; quote = text.indexOf('"', quote + 1)) {
    let before = quote - 1;
    while (text.charCodeAt(before) === 0x5c) before -= 1;
    if ((quote - before) % 2 === 1) return quote;
  }
  return text.length;
}

/** Node 20 shows a reviver no source text, so odd numbers pass through the parser as strings with an unguessable mark. */
function withSpellings(text: string, oddNumbers: Span[]): Json {
  const mark = `number ${Math.random()} `;
  let marked = '';
  let copied = 0;
  for (const [start, end] of oddNumbers) {
    marked += `${text.slice(copied, start)}"${mark}${text.slice(start, end)}"`;
    copied = end;
  }
  return parse(marked + text.slice(copied), (_, value) =>
    typeof value === 'string' && value.startsWith(mark) ? new SpelledNumber(value.slice(mark.length)) : value,
  );
}

function parseOrExplain(text: string, source: string): Json {
  try {
    return parse(text);
  } catch (error) {
    if (text.trim() === '') throw new InputError(`${source} is empty, where JSON was expected.`);
    const offset = statedOffset(error, text) ?? searchOffset(text);
    const found = offset < text.length ? `unexpected ${JSON.stringify(text.charAt(offset))}` : 'it ends too early';
    throw new InputError(`${source} is not valid JSON: ${found}, at ${placeIn(text, offset)}.`);
  }
}

function statedOffset(error: unknown, text: string): number | undefined {
  const message = messageOf(error);
  if (message.startsWith('Unexpected end')) return text.length;
  const position = /at position (\d+)( \(.*\))?$/.exec(message)?.[1];
  return position === undefined ? undefined : Number(position);
}

/** V8 gives no position for an unexpected token. It is the last character of the shortest prefix with that fault. */
function searchOffset(text: string): number {
  let [sound, faulty] = [0, text.length];
  while (faulty - sound > 1) {
    const middle = (sound + faulty) >>> 1;
    const prefix = text.slice(0, middle);
    try {
      parse(prefix);
      sound = middle;
    } catch (error) {
      if (statedOffset(error, prefix) === undefined) faulty = middle;
      else sound = middle;
    }
  }
  return sound;
}
