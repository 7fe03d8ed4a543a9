import { createReadStream, createWriteStream, statSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { checkFrame, isHeader } from '../../contracts/export-file/frame.js';
import { linesIn } from '../../contracts/export-file/lines.js';
import { codeOf, InputError, messageOf } from '../../contracts/input-error.js';
import type { Json } from '../../contracts/json.js';
import type { BrokerClient, BrokerRequestOptions } from '../broker-client.js';
import { BrokerError, oddReply, unreachable } from '../broker-error.js';
import { textAt, valueAt } from '../reply-fields.js';

/** Writes the broker's export as it arrives, and gives the number of records. Throws unless all of it came. */
export async function exportTo(
  broker: BrokerClient,
  write: (text: AsyncIterable<string>) => Promise<void>,
): Promise<number> {
  const source = `The reply from ${broker.baseUrl}`;
  let records = 0;
  async function* text(): AsyncGenerator<string> {
    const body = await broker.requestStream('GET', '/export', { accept: 'application/x-ndjson' });
    try {
      for await (const line of checkFrame(linesIn(body, source), source)) {
        records += Number(line.isRecord);
        yield `${line.text}\n`;
      }
    } catch (error) {
      throw error instanceof InputError ? error : unreachable(new URL(broker.baseUrl), error);
    }
  }
  await write(text());
  return records;
}

/** The file appears only when it is whole, and replaces nothing but an earlier export. */
export async function writeExportFile(path: string, text: AsyncIterable<string>): Promise<void> {
  const partial = `${path}.${process.pid}.partial`;
  try {
    if (!(await isReplaceable(path)))
      throw new InputError(`${path} exists, and is not a Troth export. Name another file.`);
    const file: Writable = createWriteStream(partial, { mode: 0o600, flush: true });
    await (/\.gz$/i.test(path) ? pipeline(text, createGzip(), file) : pipeline(text, file));
    await rename(partial, path);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => undefined);
    if (error instanceof InputError) throw error;
    throw new InputError(
      `Cannot write ${path}: ${codeOf(error) === 'ENOENT' ? 'its folder does not exist' : messageOf(error)}.`,
    );
  }
}

async function isReplaceable(path: string): Promise<boolean> {
  if (statSync(path, { throwIfNoEntry: false })?.isFile() !== true) return !statSync(path, { throwIfNoEntry: false });
  try {
    for await (const { text } of linesIn(createReadStream(path), path)) return isHeader(text);
    return true;
  } catch {
    return false;
  }
}

/** Checks the file before sending it, so that the wrong file is never uploaded. */
export async function importFile(broker: BrokerClient, path: string): Promise<Json> {
  await checkExportFile(path);
  const body = createReadStream(path);
  try {
    return await slowRequest(broker, '/import', { body, contentType: 'application/x-ndjson' }, 'imported');
  } catch (error) {
    if (!(error instanceof BrokerError) || error.status === undefined || error.status >= 500) throw error;
    throw new BrokerError(`${error.message}\nNothing was imported.`, error);
  } finally {
    body.destroy();
  }
}

async function checkExportFile(path: string): Promise<void> {
  try {
    if (!statSync(path).isFile()) throw new InputError(`${path} is not a file. Name one that "troth export" wrote.`);
    for (const lines = checkFrame(linesIn(createReadStream(path), path), path); !(await lines.next()).done;);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const advice = /^https?:/i.test(path) ? 'To copy a running broker, write --from URL' : 'Check the path';
    throw new InputError(
      `Cannot read ${path}: ${codeOf(error) === 'ENOENT' ? `there is no such file. ${advice}` : messageOf(error)}.`,
    );
  }
}

/** A POST whose reply may start before its work is done, so that a 200 is a success only if it has this field. */
export async function slowRequest(
  broker: BrokerClient,
  path: string,
  options: BrokerRequestOptions,
  field: string,
): Promise<Json> {
  const reply = await broker.request('POST', path, options);
  if (valueAt(reply, field) !== undefined) return reply;
  const error = textAt(reply, 'error');
  throw error === undefined ? oddReply(broker.baseUrl, `"${field}"`) : new BrokerError(error, { reply });
}
