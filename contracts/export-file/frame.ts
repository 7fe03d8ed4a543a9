import { createHash } from 'node:crypto';
import { InputError } from '../input-error.js';
import { isRecord } from '../json.js';
import { readPlainJson } from '../read-json.js';
import type { Line } from './lines.js';
import type { ExportRecord } from './records.js';

const FORMAT = 'troth-export';
const FORMAT_VERSION = 1;
const CHUNK_LENGTH = 64 * 1024;

/** The text of an export, in chunks: a header, the records, and an end marker with the checksum of all before it. */
export async function* writeExport(records: AsyncIterable<ExportRecord> | ExportRecord[]): AsyncGenerator<string> {
  const checksum = createHash('sha256');
  let chunk = `${JSON.stringify({ type: 'header', format: FORMAT, formatVersion: FORMAT_VERSION })}\n`;
  for await (const record of records) {
    chunk += `${JSON.stringify(record)}\n`;
    if (chunk.length < CHUNK_LENGTH) continue;
    checksum.update(chunk);
    yield chunk;
    chunk = '';
  }
  yield `${chunk}${JSON.stringify({ type: 'end', sha256: checksum.update(chunk).digest('hex') })}\n`;
}

export interface FramedLine extends Line {
  /** False for the header and the end marker. */
  readonly isRecord: boolean;
}

/** Passes the lines of an export on. Nothing may be concluded from them until it has ended without throwing. */
export async function* checkFrame(lines: AsyncIterable<Line>, source: string): AsyncGenerator<FramedLine> {
  const checksum = createHash('sha256');
  let state: 'empty' | 'open' | 'ended' = 'empty';
  for await (const line of lines) {
    const { text, number } = line;
    if (state === 'ended') throw new InputError(`${source} goes on after its end marker, at line ${number}. ${again}`);
    const isEnd = /^\{\s*"type"\s*:\s*"end"/.test(text);
    if (state === 'empty') checkHeader(text, source);
    else if (!isEnd) checksum.update('\n');
    else if (objectIn(text)?.sha256 !== checksum.update('\n').digest('hex'))
      throw new InputError(`${source} is damaged or was edited: its checksum does not match. ${again}`);
    if (!isEnd) checksum.update(text);
    yield { ...line, isRecord: state === 'open' && !isEnd };
    state = isEnd ? 'ended' : 'open';
  }
  if (state === 'empty') throw new InputError(`${source} is empty. ${again}`);
  if (state === 'open') throw new InputError(`${source} is cut short: it has no end marker. ${again}`);
}

const again = 'Copy or export it again.';

export const isHeader = (text: string): boolean => objectIn(text)?.format === FORMAT;

function checkHeader(text: string, source: string): void {
  const version = isHeader(text) ? objectIn(text)?.formatVersion : undefined;
  if (typeof version !== 'number')
    throw new InputError(
      `${source} is not a Troth export: its first line is not the header that "troth export" writes.`,
    );
  if (version !== FORMAT_VERSION) {
    throw new InputError(
      `${source} is in format ${version}, and this release of Troth reads format ${FORMAT_VERSION}. Upgrade Troth.`,
    );
  }
}

function objectIn(text: string): Record<string, unknown> | undefined {
  try {
    const value = readPlainJson(text, 'The line');
    return isRecord(value) ? value : undefined;
  } catch {
    return undefined;
  }
}
