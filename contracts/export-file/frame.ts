import { createHash } from 'node:crypto';
import { InputError } from '../input-error.js';
import { isRecord } from '../json.js';
import { readPlainJson } from '../read-json.js';
import type { Line } from './lines.js';
import type { ExportRecord } from './records.js';

const FORMAT = 'troth-export';
const FORMAT_VERSION = 1;
const RECORDS_PER_STRETCH = 100;
const STRETCH_LENGTH = 64 * 1024;

/**
 * The text of an export, in chunks: a header, the records, and an end marker. The end marker has the checksum of all
 * the lines before it. So has a checkpoint after each stretch of records, which tells where damage is.
 */
export async function* writeExport(records: AsyncIterable<ExportRecord> | ExportRecord[]): AsyncGenerator<string> {
  const checksum = createHash('sha256');
  let [stretch, count] = [lineOf({ type: 'header', format: FORMAT, formatVersion: FORMAT_VERSION }), 0];
  function sealed(type: 'checkpoint' | 'end'): string {
    const seal = lineOf({ type, sha256: checksum.update(stretch).copy().digest('hex') });
    checksum.update(seal);
    return stretch + seal;
  }
  for await (const record of records) {
    stretch += lineOf(record);
    if (++count < RECORDS_PER_STRETCH && stretch.length < STRETCH_LENGTH) continue;
    yield sealed('checkpoint');
    [stretch, count] = ['', 0];
  }
  yield sealed('end');
}

const lineOf = (value: object): string => `${JSON.stringify(value)}\n`;

export interface FramedLine extends Line {
  /** False for the header, a checkpoint and the end marker. */
  readonly isRecord: boolean;
}

/** Passes the lines of an export on. Nothing may be concluded from them until it has ended without throwing. */
export async function* checkFrame(lines: AsyncIterable<Line>, source: string): AsyncGenerator<FramedLine> {
  const checksum = createHash('sha256');
  let [last, lastSound, hasEnded] = [0, 0, false];
  for await (const line of lines) {
    const { text, number } = line;
    if (hasEnded) throw new InputError(`${source} goes on after its end marker, at line ${number}. ${again}`);
    if (last === 0) checkHeader(text, source);
    const seal = /^\{\s*"type"\s*:\s*"(checkpoint|end)"/.exec(text)?.[1];
    if (seal !== undefined && objectIn(text)?.sha256 !== checksum.copy().digest('hex')) {
      const place = `between lines ${lastSound + 1} and ${number}`;
      throw new InputError(`${source} is damaged or was edited ${place}: the checksum does not match. ${again}`);
    }
    checksum.update(text).update('\n');
    yield { ...line, isRecord: last > 0 && seal === undefined };
    [last, lastSound, hasEnded] = [number, seal === undefined ? lastSound : number, seal === 'end'];
  }
  if (last === 0) throw new InputError(`${source} is empty. ${again}`);
  if (!hasEnded)
    throw new InputError(`${source} is cut short at line ${last}, or was edited: it has no end marker. ${again}`);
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
