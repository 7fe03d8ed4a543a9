import type { IncomingMessage } from 'node:http';
import ipaddr from 'ipaddr.js';

/** Where a request comes from. An IPv6 host can choose any address of its /64, so that network counts as one. */
export function clientAddress({ headers, socket }: IncomingMessage, trustProxy: boolean): string {
  // The proxy appends the address that it saw. Whatever stands before it, the client may have written.
  const forwarded = trustProxy ? headers['x-forwarded-for']?.toString().split(',').at(-1)?.trim() : undefined;
  const written = forwarded?.replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, '$1$2');
  const address = written !== undefined && ipaddr.isValid(written) ? written : (socket.remoteAddress ?? '');
  if (!address.includes(':') || address === '::1') return address;
  const parsed = ipaddr.process(address);
  if (!(parsed instanceof ipaddr.IPv6)) return parsed.toString();
  return `${new ipaddr.IPv6([...parsed.parts.slice(0, 4), 0, 0, 0, 0]).toString()}/64`;
}
