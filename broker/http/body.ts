import type { IncomingMessage } from 'node:http';
import { readPlainJson } from '../../contracts/read-json.js';
import { decodeText } from '../../contracts/text.js';
import type { Settings } from '../settings/settings.js';
import { Problem } from './problem.js';

export async function readJsonBody(request: IncomingMessage, settings: Settings): Promise<unknown> {
  const text = await readTextBody(request, settings);
  return text.trim() === '' ? {} : readPlainJson(text, 'The request body');
}

export async function readTextBody(request: IncomingMessage, { maxBodyMegabytes }: Settings): Promise<string> {
  const encoding = request.headers['content-encoding'] ?? 'identity';
  if (encoding !== 'identity') throw new Problem(415, `The request body is encoded as ${encoding}. Send it as it is.`);
  return decodeText(await readBytes(request, maxBodyMegabytes), 'The request body');
}

function readBytes(request: IncomingMessage, megabytes: number): Promise<Buffer> {
  const limit = megabytes * 2 ** 20;
  const tooLarge = (): Problem =>
    new Problem(413, `The request body is larger than the limit of ${megabytes} MB (TROTH_MAX_BODY_MEGABYTES).`);
  if (Number(request.headers['content-length']) > limit) return Promise.reject(tooLarge());
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size <= limit) chunks.push(chunk);
      else if (chunks.splice(0).length > 0 || size === chunk.length) reject(tooLarge());
    });
    request.on('end', () => resolve(Buffer.concat(chunks.splice(0))));
    request.on('error', () => reject(new Problem(400, 'The connection closed before the request body was complete.')));
  });
}
