import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';
import { parseMediaType } from './media-type.js';

/** Nearly every body is UTF-8, so the tables of other charsets load on first use. */
const load: (name: 'iconv-lite') => typeof Iconv = createRequire(import.meta.url);

const MARKS = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
] as const;

const namesUtf8 = (charset: string): boolean => /^utf-?8$/i.test(charset);

export const bufferOf = (bytes: Uint8Array): Buffer =>
  Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** RFC 7303, section 3: a byte-order mark decides, then the `charset` parameter, then an XML declaration. */
export function charsetOf(bytes: Uint8Array, contentType: string | undefined): string {
  const marked = MARKS.find((each) => each[1][0] === bytes[0] && each[1].every((byte, at) => bytes[at] === byte));
  if (marked) return marked[0];
  return declaredCharset(contentType, bytes[0] === 0x3c ? bufferOf(bytes).toString('latin1', 0, 200) : '');
}

function declaredCharset(contentType: string | undefined, start: string): string {
  const parameter = contentType && parseMediaType(contentType).parameters.get('charset');
  return parameter || (/^<\?xml[^>]{1,100}encoding=["']([\w.-]+)/.exec(start)?.[1] ?? 'utf-8');
}

/** The text of a body, without a byte-order mark. Undefined for an unknown charset, and for bytes that are not UTF-8. */
export function decodeBody(bytes: Uint8Array, contentType: string | undefined): string | undefined {
  const charset = charsetOf(bytes, contentType);
  if (!namesUtf8(charset)) return decodeIn(charset, bytes);
  if (!isUtf8(bytes)) return undefined;
  const text = bufferOf(bytes).toString();
  return text.startsWith('\ufeff') ? text.slice(1) : text;
}

function decodeIn(charset: string, bytes: Uint8Array): string | undefined {
  const iconv = load('iconv-lite');
  return iconv.encodingExists(charset) ? iconv.decode(bufferOf(bytes), charset) : undefined;
}

/** Text in the charset that it is declared to have. An unknown charset gives UTF-8. */
export function encodeBody(text: string, contentType: string | undefined): Uint8Array {
  const charset = declaredCharset(contentType, text);
  if (namesUtf8(charset)) return Buffer.from(text);
  const iconv = load('iconv-lite');
  return iconv.encodingExists(charset) ? iconv.encode(text, charset) : Buffer.from(text);
}
