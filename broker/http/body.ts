import type { IncomingMessage, ServerResponse } from 'node:http';
import { readPlainJson } from '../../contracts/read-json.js';
import { decodeText } from '../../contracts/text.js';
import type { Settings } from '../settings/settings.js';
import { refuseCrowded } from './crowding.js';
import { Problem } from './problem.js';

const MEGABYTE = 2 ** 20;
const LARGEST_BODIES_AT_ONCE = 2;

/** Bytes of the bodies that are still arriving. Memory belongs to the process, and so does this count. */
let arriving = 0;

/** Tells a client that waits (`Expect: 100-continue`) to send its body, unless its stated size is past `limits`. */
export function inviteBody({ headers }: IncomingMessage, response: ServerResponse, limits: Settings | undefined): void {
  const megabytes = limits?.maxBodyMegabytes ?? Infinity;
  if (Number(headers['content-length']) > megabytes * MEGABYTE) throw tooLarge(megabytes);
  if (headers.expect !== undefined) response.writeContinue();
}

export async function readJsonBody(request: IncomingMessage, settings: Settings): Promise<unknown> {
  const text = await readTextBody(request, settings);
  return text.trim() === '' ? {} : readPlainJson(text, 'The request body');
}

export async function readTextBody(request: IncomingMessage, { maxBodyMegabytes }: Settings): Promise<string> {
  const encoding = request.headers['content-encoding'] ?? 'identity';
  if (encoding !== 'identity') throw new Problem(415, `The request body is encoded as ${encoding}. Send it as it is.`);
  const text = decodeText(await readBytes(request, maxBodyMegabytes), 'The request body');
  refuseCrowded(text, 'The request body');
  return text;
}

function readBytes(request: IncomingMessage, megabytes: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;

    function finish(problem?: Problem): void {
      request.off('data', take).off('end', finish).off('close', cutOff);
      arriving -= size;
      if (problem === undefined) resolve(Buffer.concat(chunks));
      else reject(problem);
    }
    function take(chunk: Buffer): void {
      chunks.push(chunk);
      size += chunk.length;
      arriving += chunk.length;
      if (size > megabytes * MEGABYTE) finish(tooLarge(megabytes));
      else if (size > MEGABYTE && arriving > LARGEST_BODIES_AT_ONCE * megabytes * MEGABYTE) finish(tooMany(megabytes));
    }
    function cutOff(): void {
      finish(new Problem(400, 'The connection closed before the request body was complete.'));
    }

    if (request.destroyed) cutOff();
    else request.on('data', take).on('end', finish).on('close', cutOff);
  });
}

function tooLarge(megabytes: number): Problem {
  return new Problem(413, `The request body is larger than the limit of ${megabytes} MB (TROTH_MAX_BODY_MEGABYTES).`);
}

function tooMany(megabytes: number): Problem {
  const limit = `${LARGEST_BODIES_AT_ONCE * megabytes} MB (twice TROTH_MAX_BODY_MEGABYTES)`;
  return new Problem(
    429,
    `The bodies that are arriving at once are past the limit of ${limit}.`,
    {},
    { 'retry-after': '2' },
  );
}
