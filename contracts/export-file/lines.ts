import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { codeOf, InputError } from '../input-error.js';
import { detectEncoding } from '../text.js';

export interface Line {
  readonly number: number;
  readonly text: string;
}

type Bytes = AsyncIterable<Uint8Array>;

/** Escaping can double a document of the largest size that a broker takes by default. */
const MAX_LINE_MEGABYTES = 250;

/** The lines that are not blank, one at a time, however the text was saved: UTF-8 or UTF-16, any line ends, gzip. */
export async function* linesIn(bytes: Bytes, source: string): AsyncGenerator<Line> {
  let number = 1;
  let open = '';
  try {
    for await (const chunk of textIn(bytes)) {
      const [first = '', ...rest] = chunk.split(/\r*\n|\r/);
      open += first;
      if (open.length > MAX_LINE_MEGABYTES * 2 ** 20)
        throw new InputError(
          `${source} has a line longer than the limit of ${MAX_LINE_MEGABYTES} MB, at line ${number}.`,
        );
      for (const next of rest) {
        if (open.trim() !== '') yield { number, text: open.trim() };
        [number, open] = [number + 1, next];
      }
    }
  } catch (error) {
    const [code, place] = [codeOf(error) ?? '', `at line ${number} or soon after`];
    if (code.startsWith('Z_'))
      throw new InputError(`${source} is cut short or damaged ${place}: it cannot be unzipped.`);
    if (code !== 'ERR_ENCODING_INVALID_ENCODED_DATA') throw error;
    throw new InputError(`${source} is not valid UTF-8 or UTF-16 ${place}. It is damaged, or not a Troth export.`);
  }
  if (open.trim() !== '') yield { number, text: open.trim() };
}

/** No chunk ends within a line end. */
async function* textIn(bytes: Bytes): AsyncGenerator<string> {
  const outer = await withStart(bytes);
  const isGzip = outer.start[0] === 0x1f && outer.start[1] === 0x8b;
  const { start, whole } = isGzip ? await withStart(pipeline(outer.whole, createGunzip(), () => undefined)) : outer;
  const decoder = new TextDecoder(detectEncoding(start), { fatal: true });
  let held = '';
  for await (const chunk of whole) {
    const text = held + decoder.decode(chunk, { stream: true });
    held = text.endsWith('\r') ? '\r' : '';
    yield held ? text.slice(0, -1) : text;
  }
  yield decoder.decode();
}

/** Looks at the first bytes without using them up. */
async function withStart(bytes: Bytes): Promise<{ start: Uint8Array; whole: Bytes }> {
  const chunks = bytes[Symbol.asyncIterator]();
  let start: Uint8Array = new Uint8Array();
  while (start.length < 2) {
    const next = await chunks.next();
    if (next.done) break;
    start = Buffer.concat([start, next.value]);
  }
  async function* whole(): Bytes {
    try {
      yield start;
      yield* { [Symbol.asyncIterator]: () => chunks };
    } finally {
      await chunks.return?.();
    }
  }
  return { start, whole: whole() };
}
