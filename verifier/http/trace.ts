import { randomUUID } from 'node:crypto';
import type { ProviderRequest } from '../options.js';
import { headerIn } from './headers.js';

/** W3C Trace Context, marked as sampled so that the provider's tracing keeps it. */
export function newTraceparent(): string {
  const id = randomUUID().replaceAll('-', '');
  return `00-${id}-${id.slice(16)}-01`;
}

/** The pact or the user may have sent a `traceparent` of their own in place of the one offered. */
export function traceIdOf(sent: ProviderRequest | undefined, offered: string): string {
  return ((sent && headerIn(sent.headers, 'traceparent')) ?? offered).slice(3, 35);
}
