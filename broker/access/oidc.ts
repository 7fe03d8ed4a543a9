import { createRemoteJWKSet, errors, jwtVerify, type JWTPayload, type JWTVerifyGetKey } from 'jose';
import { messageOf } from '../../contracts/input-error.js';
import { isRecord } from '../../contracts/json.js';
import { faultOfText } from '../http/names.js';
import { Problem } from '../http/problem.js';
import { unauthorized, type Actor } from './actor.js';
import { claimsMatch, isSecure, type OidcRule } from './oidc-rules.js';

const algorithms = ['RS256', 'RS384', 'RS512', 'PS256', 'PS384', 'PS512', 'ES256', 'ES384', 'ES512', 'EdDSA'];
const CLOCK_TOLERANCE_SECONDS = 30;
const TIMEOUT_MS = 5000;

/** Checks the tokens of one issuer. The first of its rules that fits decides. */
export function oidcChecker(issuer: string, rules: readonly OidcRule[]): (token: string) => Promise<Actor | undefined> {
  const keys = keysOf(issuer);
  const audience = rules.map((rule) => rule.audience);
  const options = {
    issuer,
    audience,
    algorithms,
    requiredClaims: ['exp', 'sub'],
    clockTolerance: CLOCK_TOLERANCE_SECONDS,
  };

  async function verified(token: string): Promise<JWTPayload | undefined> {
    try {
      return (await jwtVerify(token, keys, options)).payload;
    } catch (error) {
      if (error instanceof Problem) throw error;
      // jose looks at claims only once the signature has held.
      if (error instanceof errors.JWTExpired) throw unauthorized(`The token has expired. Get another from ${issuer}.`);
      if (!(error instanceof errors.JWTClaimValidationFailed)) return undefined;
      throw unauthorized(
        error.claim === 'aud'
          ? `The token is for another audience. Ask ${issuer} for one with the audience ${audience[0] ?? ''}.`
          : `The token cannot be used: ${error.message}.`,
      );
    }
  }

  return async (token) => {
    const payload = await verified(token);
    const name = payload?.sub;
    if (payload === undefined || typeof name !== 'string' || faultOfText(name) !== undefined) return undefined;
    const rule = rules.find((each) => [payload.aud].flat().includes(each.audience) && claimsMatch(each, payload));
    if (rule === undefined)
      throw new Problem(403, `The token of ${name} is valid, but fits no rule in TROTH_OIDC_RULES.`);
    return { name, role: rule.role, pacticipants: rule.pacticipants };
  };
}

/** An issuer that cannot be reached is an outage, and says nothing about the token. */
function keysOf(issuer: string): JWTVerifyGetKey {
  let discovered: Promise<JWTVerifyGetKey> | undefined;
  return async (header, token) => {
    try {
      discovered ??= discover(issuer).catch((error: unknown) => {
        discovered = undefined;
        throw error;
      });
      return await (
        await discovered
      )(header, token);
    } catch (error) {
      if (error instanceof errors.JWKSNoMatchingKey || error instanceof errors.JWKSMultipleMatchingKeys) throw error;
      const message = `The keys of ${issuer} cannot be fetched (${messageOf(error)}), so the token cannot be checked.`;
      throw new Problem(503, message, {}, { 'retry-after': '2' });
    }
  };
}

/** OpenID Connect Discovery 1.0, section 4. */
async function discover(issuer: string): Promise<JWTVerifyGetKey> {
  const url = `${issuer.replace(/\/$/, '')}/.well-known/openid-configuration`;
  const response = await fetch(url, { redirect: 'error', signal: AbortSignal.timeout(TIMEOUT_MS) });
  if (!response.ok) throw new Error(`${url} answered ${response.status}`);
  const found: unknown = await response.json();
  if (!isRecord(found) || found.issuer !== issuer) throw new Error(`${url} names another issuer`);
  if (typeof found.jwks_uri !== 'string' || !isSecure(found.jwks_uri)) throw new Error(`${url} has no https jwks_uri`);
  return createRemoteJWKSet(new URL(found.jwks_uri), { timeoutDuration: TIMEOUT_MS });
}
