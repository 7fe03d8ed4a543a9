import type { ServerResponse } from 'node:http';
import type { WireResponse } from '../../contracts/pact/wire.js';
import { jsonResponse } from '../responder.js';
import type { StubFault } from './config.js';

const firstHalf = (bytes: Uint8Array): Uint8Array => bytes.subarray(0, bytes.length >> 1);

/** Undefined when no reply is to come. A request that fails outright is not carried out, so it stores nothing. */
export function responseUnder(faults: readonly StubFault[], respond: () => WireResponse): WireResponse | undefined {
  const { kind, status = 500 } = faults.at(-1) ?? {};
  if (kind === 'timeout' || kind === 'drop') return undefined;
  if (kind === 'error') return jsonResponse(status, { error: 'A fault from the config struck this request.' });
  const response = respond();
  // A control character is allowed neither in JSON nor in XML, wherever the cut falls.
  if (kind === 'malformed')
    return { ...response, body: Buffer.concat([firstHalf(response.body), Buffer.from('\0<{')]) };
  return response;
}

/** Sends the body of a prepared reply, late, in part or never. */
export function deliver(faults: readonly StubFault[], bytes: Uint8Array | undefined, outgoing: ServerResponse): void {
  const kind = faults.at(-1)?.kind;
  const send = (): void => {
    if (kind === 'timeout') return;
    if (!bytes || (kind === 'partial' && bytes.length === 0)) outgoing.destroy();
    else if (kind === 'partial') outgoing.write(firstHalf(bytes), () => outgoing.socket?.end());
    else outgoing.end(bytes);
  };
  const delay = faults.reduce((total, { ms = 0 }) => total + ms, 0);
  if (delay === 0) {
    send();
    return;
  }
  const timer = setTimeout(send, delay);
  outgoing.once('close', () => clearTimeout(timer));
}
