import { urlToHttpOptions } from 'node:url';

/** A URL taken apart once, so that no request pays for parsing and no parser respells a pact's path. */
export interface Address {
  /** Without credentials. */
  readonly origin: string;
  readonly isSecure: boolean;
  readonly hostname: string | null | undefined;
  readonly port: string;
  /** `user:password`, from the URL. */
  readonly auth: string | null | undefined;
  readonly path: string;
  /** With its `?`, or empty. */
  readonly search: string;
}

export function addressOf(text: string): Address {
  const url = new URL(text);
  const { hostname, auth } = urlToHttpOptions(url);
  const { origin, port, pathname: path, search } = url;
  return { origin, isSecure: url.protocol === 'https:', hostname, port, auth, path, search };
}

/** A target, which is a path with its query, under the path of a base URL. */
export function under(base: Address, target: string): string {
  const path = base.path.replace(/\/$/, '') + (target.startsWith('/') ? target : `/${target}`);
  return withQuery(path, base.search.slice(1));
}

export function withQuery(target: string, query: string): string {
  return query === '' ? target : `${target}${target.includes('?') ? '&' : '?'}${query}`;
}

/** A URL that may be printed. */
export const withoutCredentials = (url: string): string => url.replace(/^(https?:\/\/)[^/]*@/i, '$1');
