import type { IncomingMessage } from 'node:http';
import { Problem } from '../http/problem.js';
import type { Settings } from '../settings/settings.js';
import { isLoopback } from './loopback.js';

/** Gives the check that keeps another site's page from using the broker through a visitor's browser. */
export function browserGuard({ host, baseUrls }: Settings): (request: IncomingMessage, baseUrl: string) => void {
  const checksHost = isLoopback(host);
  const ownNames = new Set(baseUrls.map((url) => new URL(url).hostname));

  return (request, baseUrl) => {
    // A page can point its own name at 127.0.0.1 (DNS rebinding), but it cannot change the name that is sent.
    const name = request.headers.host?.replace(/:\d*$/, '').toLowerCase();
    if (checksHost && name !== undefined && !isLoopback(name) && !ownNames.has(name)) {
      throw new Problem(
        403,
        `This broker listens on loopback, and does not answer to the host name "${name}". ` +
          'If that is its address, put it in PACT_BROKER_BASE_URL.',
      );
    }
    if (request.method !== 'GET' && request.method !== 'HEAD' && isCrossOrigin(request, baseUrl)) {
      throw new Problem(
        403,
        "A page from another origin may not write to this broker. Use the broker's own pages or API.",
      );
    }
  };
}

/** Browsers send `Sec-Fetch-Site` only to HTTPS and loopback addresses, and `Origin` with every write. */
function isCrossOrigin({ headers }: IncomingMessage, baseUrl: string): boolean {
  const { origin, host, 'sec-fetch-site': site } = headers;
  if (site !== undefined) return site !== 'same-origin' && site !== 'none';
  if (origin === undefined) return false;
  return !URL.canParse(origin) || (new URL(origin).host !== host && !`${baseUrl}/`.startsWith(`${origin}/`));
}
