import { InputError } from '../contracts/input-error.js';
import { headerValues } from '../contracts/pact/fields.js';
import type { WireRequest, WireResponse } from '../contracts/pact/wire.js';
import { emptyResponse } from './responder.js';

const LOCAL_ORIGIN = /^https?:\/\/(([\w-]+\.)*localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/;

/** Contracts may be private, so a page from elsewhere can read the stub only when its origin is named. */
export class Cors {
  private readonly origins: readonly string[];

  constructor(origins: readonly string[] = []) {
    this.origins = origins.map((origin) => {
      if (origin === '*') return origin;
      if (/^https?:\/\//i.test(origin) && URL.canParse(origin)) return new URL(origin).origin;
      throw new InputError(`"${origin}" is not an origin. Write it as https://app.example.org, or * for all.`);
    });
  }

  /** Undefined for a request that is no preflight, such as a pact's own OPTIONS. */
  preflight(request: WireRequest): WireResponse | undefined {
    const method = headerValues(request.headers, 'access-control-request-method');
    if (request.method !== 'OPTIONS' || !method) return undefined;
    if (this.allowedOrigin(request) === undefined) return emptyResponse(403);
    const names = headerValues(request.headers, 'access-control-request-headers') ?? [];
    const headers = new Map([
      ['Access-Control-Allow-Methods', method],
      ['Access-Control-Allow-Headers', names],
    ]);
    return { ...emptyResponse(204), headers };
  }

  /** A contract's own CORS headers stay, since its consumer expects them. */
  allow(request: WireRequest, response: WireResponse): WireResponse {
    const origin = this.allowedOrigin(request);
    if (origin === undefined) return response;
    const added = Object.entries({
      'Access-Control-Allow-Origin': [origin],
      'Access-Control-Allow-Credentials': ['true'],
      'Access-Control-Expose-Headers': [[...response.headers.keys()].join(', ')],
      Vary: ['Origin'],
    }).filter(([name]) => !headerValues(response.headers, name));
    return { ...response, headers: new Map([...response.headers, ...added]) };
  }

  private allowedOrigin({ headers }: WireRequest): string | undefined {
    const [origin] = headerValues(headers, 'origin') ?? [];
    if (origin === undefined) return undefined;
    return LOCAL_ORIGIN.test(origin) || this.origins.includes('*') || this.origins.includes(origin)
      ? origin
      : undefined;
  }
}
