import type { Selectable } from 'kysely';
import { timeOf } from '../db/clock.js';
import { statement, type Arguments } from '../db/statement.js';
import type { Tables } from '../db/tables.js';

export type TokenRow = Selectable<Tables['tokens']>;

export const findToken = statement((db, argument: Arguments<{ uuid: string }>) =>
  db.selectFrom('tokens').selectAll().where('uuid', '=', argument('uuid')),
);

export function stateOf({ revoked_at: revokedAt, expires_at: expiresAt }: TokenRow): 'active' | 'expired' | 'revoked' {
  if (revokedAt !== null) return 'revoked';
  return expiresAt > timeOf(new Date()) ? 'active' : 'expired';
}
