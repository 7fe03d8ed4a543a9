import { decodeJwt } from 'jose';
import type { Db } from '../db/tables.js';
import type { Actor } from './actor.js';
import { oidcChecker } from './oidc.js';
import type { OidcRule } from './oidc-rules.js';
import { ownTokenChecker, OWN_ISSUER } from './tokens.js';

/** Gives undefined for a token that is not genuine. For a genuine one that is not accepted, it throws the reason. */
export type CheckToken = (token: string) => Promise<Actor | undefined>;

/** What a token says of its issuer only picks the keys that it is checked with. */
export function tokenChecker(db: Db, rules: readonly OidcRule[]): CheckToken {
  const byIssuer = new Map<string | undefined, CheckToken>([[OWN_ISSUER, ownTokenChecker(db)]]);
  for (const issuer of new Set(rules.map((rule) => rule.issuer))) {
    byIssuer.set(
      issuer,
      oidcChecker(
        issuer,
        rules.filter((rule) => rule.issuer === issuer),
      ),
    );
  }
  return async (token) => byIssuer.get(issuerOf(token))?.(token);
}

function issuerOf(token: string): string | undefined {
  try {
    return decodeJwt(token).iss;
  } catch {
    return undefined;
  }
}
