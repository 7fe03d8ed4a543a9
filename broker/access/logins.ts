import type { Db } from '../db/tables.js';
import { Problem } from '../http/problem.js';
import type { Settings } from '../settings/settings.js';
import { unauthorized, type Actor } from './actor.js';
import { Allowances } from './allowances.js';
import { basicUsers } from './basic-users.js';
import type { CheckToken } from './bearer.js';

const FREE_FAILURES = 10;
const SECONDS_PER_FAILURE = 5;

/** Turns an `Authorization` header into an actor, and slows an address that keeps failing. */
export class Logins {
  readonly #passwordFailures = new Allowances(FREE_FAILURES, 1 / SECONDS_PER_FAILURE);
  readonly #tokenFailures = new Allowances(FREE_FAILURES, 1 / SECONDS_PER_FAILURE);
  readonly #userOf: (login: string) => Actor | undefined;
  #checkToken: Promise<CheckToken> | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly db: Db,
  ) {
    this.#userOf = basicUsers(settings);
  }

  check(authorization: string, address: string): Actor | Promise<Actor> {
    const [, scheme = '', value = ''] = /^(\w+) +(\S+)$/.exec(authorization) ?? [];
    if (scheme.toLowerCase() === 'bearer') return this.#byToken(value, address);
    if (scheme.toLowerCase() !== 'basic')
      throw unauthorized('The Authorization header holds no Basic or Bearer credentials.');
    const login = Buffer.from(value, 'base64').toString();
    const password = login.slice(login.indexOf(':') + 1);
    // A browser can send a token only as a password.
    const isToken = /^eyJ[\w-]+\.eyJ[\w-]+\.[\w-]*$/.test(password);
    return isToken ? this.#byToken(password, address) : this.#byPassword(login, address);
  }

  /** The wait comes before the check: if the right password got through it, guessing would be as fast as ever. */
  #byPassword(login: string, address: string): Actor {
    refuseIfSlowed(this.#passwordFailures, address);
    const user = this.#userOf(login);
    if (user !== undefined) return user;
    this.#passwordFailures.spend(address);
    throw unauthorized('The username or the password is wrong.');
  }

  /** A signature cannot be guessed, so a valid token never waits. */
  async #byToken(token: string, address: string): Promise<Actor> {
    this.#checkToken ??= import('./bearer.js').then(({ tokenChecker }) =>
      tokenChecker(this.db, this.settings.oidcRules),
    );
    const actor = await (await this.#checkToken)(token);
    if (actor !== undefined) return actor;
    refuseIfSlowed(this.#tokenFailures, address);
    this.#tokenFailures.spend(address);
    throw unauthorized('The token was not signed by this broker, or by an issuer that it trusts.');
  }
}

function refuseIfSlowed(failures: Allowances, address: string): void {
  const wait = failures.wait(address);
  if (wait === 0) return;
  const limit = `After ${FREE_FAILURES}, it gets one try every ${SECONDS_PER_FAILURE} seconds.`;
  throw new Problem(429, `Too many logins from ${address} have failed. ${limit}`, {}, { 'retry-after': `${wait}` });
}
