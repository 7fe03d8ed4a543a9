import { InputError } from './input-error.js';

/** Decodes a file as editors save it: UTF-8 or UTF-16, with or without a byte-order mark. Line ends become `\n`. */
export function decodeText(bytes: Uint8Array, source: string): string {
  const encoding = detectEncoding(bytes);
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/^\uFEFF+/, '');
    return text.includes('\r') ? text.replace(/\r+\n?/g, normaliseLineEnd) : text;
  } catch {
    throw new InputError(`${source} is not valid ${encoding.toUpperCase()} text. Save it as UTF-8.`);
  }
}

const normaliseLineEnd = (run: string): string => (run.endsWith('\n') ? '\n' : '\n'.repeat(run.length));

/** Every format read here starts with an ASCII character, so without a mark a zero byte gives UTF-16 away. */
export function detectEncoding([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}

/** "line 3, column 7" for an offset into the text. */
export function placeIn(text: string, offset: number): string {
  let line = 1;
  let lineStart = 0;
  for (let end = text.indexOf('\n'); end !== -1 && end < offset; end = text.indexOf('\n', end + 1)) {
    line += 1;
    lineStart = end + 1;
  }
  return `line ${line}, column ${offset - lineStart + 1}`;
}

/** Shows control and direction-changing characters as escapes, so that users' text cannot steer a terminal or a log. */
export function printable(text: string): string {
  return text.replace(
    /(?![\n\t])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** A line break in a name could pass for a line of a report, or for a command to the CI system. */
export const oneLine = (text: string): string => text.replaceAll('\n', '\\n');

/** "1 pact", "2 pacts". */
export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Quotes a word for a POSIX shell, for commands that are printed to be copied. */
export function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}
