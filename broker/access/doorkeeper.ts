import type { IncomingMessage } from 'node:http';
import type { Db } from '../db/tables.js';
import { Problem } from '../http/problem.js';
import type { Route } from '../http/route.js';
import type { Settings } from '../settings/settings.js';
import { anyone, stranger, unauthorized, type Actor, type Role } from './actor.js';
import { Allowances } from './allowances.js';
import { asksForCredentials } from './check-settings.js';
import { Logins } from './logins.js';

/** What a route asks of its callers under these settings. Even to learn that a path is no route takes a reader. */
export function accessTo(route: Route | undefined, { publicBadges }: Settings): Role | 'open' {
  if (route === undefined) return 'read';
  if (route.method === 'GET' && /\/badge(\.svg)?$/.test(route.path)) return publicBadges ? 'open' : 'read';
  return route.access;
}

/** Says who a request is from, by its headers alone. */
export class Doorkeeper {
  readonly #requests: Allowances;
  readonly #logins: Logins | undefined;

  constructor(
    private readonly settings: Settings,
    db: Db,
  ) {
    this.#requests = new Allowances(settings.requestsPerSecond, settings.requestsPerSecond);
    this.#logins = asksForCredentials(settings) ? new Logins(settings, db) : undefined;
  }

  limitRate(address: string): void {
    if (this.#requests.wait(address) > 0) {
      const limit = `the limit of ${this.settings.requestsPerSecond} a second (TROTH_REQUESTS_PER_SECOND)`;
      throw new Problem(429, `${address} sends more requests than ${limit}.`, {}, { 'retry-after': '1' });
    }
    this.#requests.spend(address);
  }

  identify(
    { headers: { authorization } }: IncomingMessage,
    address: string,
    access: Role | 'open',
  ): Actor | Promise<Actor> {
    if (this.#logins === undefined) return anyone;
    if (access === 'open') return stranger;
    // A client whose token variable is set but empty sends the scheme alone.
    if (authorization && authorization !== 'Bearer') return this.#logins.check(authorization, address);
    if (access === 'read' && this.settings.allowPublicRead) return stranger;
    throw unauthorized('This broker needs credentials: a username and a password, or a bearer token.');
  }
}
