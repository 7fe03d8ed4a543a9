import { isUtf8 } from 'node:buffer';
import type { Fields } from '../../contracts/pact/model.js';
import type { ProviderRequest } from '../options.js';

export type Headers = Record<string, string>;

const NOT_ASCII = /[\u0080-\uffff]/;

export function headerIn(headers: Readonly<Headers>, lowerCaseName: string): string | undefined {
  for (const name in headers) if (name.toLowerCase() === lowerCaseName) return headers[name];
  return undefined;
}

/** The later headers replace the earlier ones of the same name, whatever its letter case. */
export function mergeHeaders(earlier: Readonly<Headers>, later: Readonly<Headers> | undefined): Headers {
  if (!later) return earlier;
  const kept = Object.entries(earlier).filter(([name]) => headerIn(later, name.toLowerCase()) === undefined);
  return { ...Object.fromEntries(kept), ...later };
}

/** A list goes on one line. RFC 6265 gives cookies a separator of their own. */
export function headersFrom(fields: Fields): Headers {
  const headers: Headers = {};
  for (const [name, values] of fields) headers[name] = values.join(name.toLowerCase() === 'cookie' ? '; ' : ', ');
  return headers;
}

/** Node writes each character as one byte. A length recorded in a pact may not be that of the body as it is sent. */
export function headersToSend({ headers, body }: ProviderRequest): Headers {
  const sent: Headers = {};
  for (const [name, value] of Object.entries(headers)) {
    if (name.toLowerCase() === 'content-length') sent['Content-Length'] = '0';
    else if (name.toLowerCase() !== 'transfer-encoding') {
      sent[name] = NOT_ASCII.test(value) ? Buffer.from(value).toString('latin1') : value;
    }
  }
  if (body?.length) sent['Content-Length'] = String(body.length);
  return sent;
}

/** By lower-case name. Bytes past ASCII are read as UTF-8 where they can be, and otherwise as Latin-1. */
export function headersReceived(raw: readonly string[]): Fields {
  const fields = new Map<string, string[]>();
  for (let at = 0; at < raw.length; at += 2) {
    const name = (raw[at] ?? '').toLowerCase();
    const latin1 = raw[at + 1] ?? '';
    const bytes = NOT_ASCII.test(latin1) ? Buffer.from(latin1, 'latin1') : undefined;
    const value = bytes && isUtf8(bytes) ? bytes.toString() : latin1;
    if (!fields.get(name)?.push(value)) fields.set(name, [value]);
  }
  return fields;
}
