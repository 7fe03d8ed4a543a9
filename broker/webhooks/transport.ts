import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import { request as httpRequest, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import type { LookupFunction } from 'node:net';
import { codeOf, messageOf } from '../../contracts/input-error.js';
import { hostOf, TargetGuard } from './guard.js';
import type { WebhookSettings } from './settings.js';
import type { FilledRequest } from './template.js';

export type Outcome =
  | { readonly kind: 'answered'; readonly status: number; readonly body: string }
  | { readonly kind: 'refused' | 'unanswered'; readonly problem: string };

const MAX_REPLY_BYTES = 64 * 1024;

/** Sends one request, if the guard lets it. A redirect is an answer like any other. */
export async function transmit(request: FilledRequest, settings: WebhookSettings): Promise<Outcome> {
  const guard = new TargetGuard(settings);
  const url = new URL(request.url);
  const early = guard.refusalOf(request.method, url);
  if (early !== undefined) return { kind: 'refused', problem: early };

  const signal = AbortSignal.timeout(Math.ceil(settings.webhookTimeoutSeconds * 1000));
  try {
    const resolved = await Promise.race([lookup(hostOf(url), { all: true }), rejectionBy(signal)]);
    const refusals = resolved.map(({ address }) => guard.refusalOfAddress(hostOf(url), address));
    const [first, ...others] = resolved.filter((_, index) => refusals[index] === undefined);
    if (first === undefined) return { kind: 'refused', problem: refusals[0] ?? `${url.hostname} has no address.` };
    const response = await open(url, request, onlyTo(first, others), signal);
    return { kind: 'answered', status: response.statusCode ?? 0, body: await startOf(response) };
  } catch (error) {
    const problem = signal.aborted
      ? `No answer came in ${settings.webhookTimeoutSeconds} s (TROTH_WEBHOOK_TIMEOUT_SECONDS).`
      : `No answer came: ${messageOf(error).trim() || (codeOf(error) ?? 'the connection failed')}.`;
    return { kind: 'unanswered', problem };
  }
}

function rejectionBy(signal: AbortSignal): Promise<never> {
  return new Promise((_, reject) => signal.addEventListener('abort', () => reject(new Error('Timed out'))));
}

/** Connects to the addresses that were judged, since a second look-up could give others. */
function onlyTo(first: LookupAddress, others: readonly LookupAddress[]): LookupFunction {
  return (_, { all }, done) =>
    setImmediate(() => (all ? done(null, [first, ...others]) : done(null, first.address, first.family)));
}

function open(url: URL, request: FilledRequest, pinned: LookupFunction, signal: AbortSignal): Promise<IncomingMessage> {
  const { method, body } = request;
  const length = body === undefined ? {} : { 'content-length': Buffer.byteLength(body) };
  const options = { method, headers: { ...request.headers, ...length }, lookup: pinned, agent: false, signal };
  return new Promise((resolve, reject) =>
    (url.protocol === 'https:' ? httpsRequest : httpRequest)(url, options, resolve)
      .on('error', reject)
      .on('close', () => reject(new Error('the connection closed')))
      .end(body),
  );
}

/** The status decides, so a body that is endless or cut short does no harm. */
function startOf(response: IncomingMessage): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  return new Promise((resolve) =>
    response
      .on('data', (chunk: Buffer) => {
        chunks.push(chunk);
        size += chunk.length;
        if (size >= MAX_REPLY_BYTES) response.destroy();
      })
      .on('error', () => undefined)
      .on('close', () => resolve(Buffer.concat(chunks).toString())),
  );
}
