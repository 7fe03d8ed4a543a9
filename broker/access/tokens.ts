import { randomUUID } from 'node:crypto';
import { compactVerify, decodeJwt, exportSPKI, generateKeyPair, importSPKI, SignJWT } from 'jose';
import { halTime, now, timeOf } from '../db/clock.js';
import { fromJsonText, toJsonText } from '../db/json.js';
import type { Db } from '../db/tables.js';
import { unauthorized, type Actor, type Role } from './actor.js';
import { findToken, stateOf, type TokenRow } from './token-queries.js';

export const OWN_ISSUER = 'troth';

const ALGORITHM = 'ES256';
const MAX_REMEMBERED = 1000;

interface TokenRequest {
  readonly name: string;
  readonly role: Role;
  readonly pacticipants: readonly string[] | undefined;
  readonly seconds: number;
}

/**
 * Each token is signed with a key of its own, of which only the public half is kept. So replicas share no secret, and
 * a copy of the database lets nobody in.
 */
export async function signToken(request: TokenRequest, creator: Actor): Promise<{ token: string; row: TokenRow }> {
  const { name, role, pacticipants, seconds } = request;
  const { publicKey, privateKey } = await generateKeyPair(ALGORITHM);
  const [uuid, expiry] = [randomUUID(), new Date(Date.now() + seconds * 1000)];
  const token = await new SignJWT({ iss: OWN_ISSUER, sub: name, jti: uuid })
    .setProtectedHeader({ alg: ALGORITHM })
    .setExpirationTime(expiry)
    .sign(privateKey);
  const row = {
    uuid,
    name,
    role,
    pacticipants: pacticipants === undefined ? null : toJsonText(pacticipants),
    public_key: await exportSPKI(publicKey),
    created_by: creator.name,
    created_at: now(),
    expires_at: timeOf(expiry),
    revoked_at: null,
  };
  return { token, row };
}

/** A good signature is remembered. The row is read for every request, so a revocation holds on every replica at once. */
export function ownTokenChecker(db: Db): (token: string) => Promise<Actor | undefined> {
  const genuine = new Set<string>();
  return async (token) => {
    const { jti: uuid } = decodeJwt(token);
    const [row] = typeof uuid === 'string' && /^[\da-f-]{36}$/.test(uuid) ? await findToken(db, { uuid }) : [];
    if (row === undefined || !(genuine.has(token) || (await isSignedFor(row, token)))) return undefined;
    if (genuine.size === MAX_REMEMBERED) genuine.clear();
    genuine.add(token);
    const state = stateOf(row);
    if (state !== 'active') {
      const ended = state === 'revoked' ? 'was revoked' : 'expired';
      throw unauthorized(
        `The token "${row.name}" ${ended} at ${halTime(row.revoked_at ?? row.expires_at)}. An admin can make another with "troth token create".`,
      );
    }
    return {
      name: row.name,
      role: row.role,
      pacticipants: row.pacticipants === null ? undefined : fromJsonText(row.pacticipants),
    };
  };
}

async function isSignedFor({ public_key: key }: TokenRow, token: string): Promise<boolean> {
  return compactVerify(token, await importSPKI(key, ALGORITHM), { algorithms: [ALGORITHM] }).then(
    () => true,
    () => false,
  );
}
