import type { IncomingMessage } from 'node:http';
import { InputError } from '../../contracts/input-error.js';
import type { Settings } from '../settings/settings.js';
import { Problem } from './problem.js';

/** Gives the function that says what links start with for a request. */
export function baseUrlFinder({ baseUrls, trustProxy }: Settings): (request: IncomingMessage) => string {
  const configured = baseUrls.map((text) => {
    const url = URL.canParse(text) ? new URL(text) : undefined;
    if (url === undefined || !['http:', 'https:'].includes(url.protocol)) {
      throw new InputError(
        `The base URL "${text}" is not an HTTP URL. Write it in full, as in https://broker.example.org.`,
      );
    }
    return { host: url.host, base: url.origin + url.pathname.replace(/\/+$/, '') };
  });

  return ({ headers, socket }) => {
    const forwarded = (name: string): string | undefined =>
      trustProxy ? headers[`x-forwarded-${name}`]?.toString().split(',')[0]?.trim() : undefined;
    const host = forwarded('host') ?? headers.host ?? `localhost:${socket.localPort ?? 80}`;
    const chosen = configured.find((each) => each.host === host) ?? configured[0];
    if (chosen !== undefined) return chosen.base;
    if (!/^([\w.-]+|\[[\da-f:.]+\])(:\d+)?$/i.test(host)) throw new Problem(400, 'The Host header is not a host name.');
    const port = forwarded('port') ?? '';
    const suffix = /^(?!80$|443$)\d+$/.test(port) && !/:\d+$/.test(host) ? `:${port}` : '';
    const prefix = /^(\/[\w.~-]+)+/.exec(forwarded('prefix') ?? '')?.[0] ?? '';
    return `${forwarded('proto') === 'https' ? 'https' : 'http'}://${host}${suffix}${prefix}`;
  };
}
