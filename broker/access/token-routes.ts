import { halTime, now } from '../db/clock.js';
import { fromJsonText } from '../db/json.js';
import { selfOnly, type Links } from '../http/links.js';
import { notFound, Problem } from '../http/problem.js';
import { hal, jsonRoute, route, saved, type Call, type Reply, type Route } from '../http/route.js';
import { aName, anObject, BodySchema } from '../http/schema.js';
import { roles, type Role } from './actor.js';
import { asksForCredentials, setWriter } from './check-settings.js';
import { findToken, stateOf, type TokenRow } from './token-queries.js';

const DAY = 24 * 60 * 60;

// A misspelt `pacticipants` must not give a token that writes for all of them.
const schema = new BodySchema<{ name: string; role: Role; expiresInSeconds?: number; pacticipants?: string[] }>({
  ...anObject(
    {
      name: aName,
      role: { type: 'string', enum: roles },
      expiresInSeconds: { type: 'integer', minimum: 1, maximum: 3650 * DAY },
      pacticipants: { type: 'array', items: aName, minItems: 1, maxItems: 1000 },
    },
    ['name', 'role'],
  ),
  additionalProperties: false,
});

export const tokenRoutes: Route[] = [
  jsonRoute('POST', '/tokens', schema, {
    summary: 'Create a bearer token. Only this reply holds it',
    access: 'admin',
    async handle(
      { settings, actor, links, write },
      { name, role, pacticipants, expiresInSeconds: seconds = 90 * DAY },
    ) {
      // A token that anyone could make today would still let them in once the broker is closed.
      if (!asksForCredentials(settings)) {
        throw new Problem(
          409,
          `This broker asks for no credentials, so it makes no tokens. ${setWriter}, and restart it.`,
        );
      }
      const { signToken } = await import('./tokens.js');
      const { token, row } = await signToken({ name, role, pacticipants, seconds }, actor);
      await write((db) => db.insertInto('tokens').values(row).execute());
      return saved({ token, ...view(links, row) }, true, links.at(`/tokens/${row.uuid}`));
    },
  }),
  route('GET', '/tokens', {
    summary: 'List tokens, newest first',
    access: 'admin',
    async handle({ db, links }) {
      const rows = await db.selectFrom('tokens').selectAll().orderBy('created_at', 'desc').execute();
      return hal({ _embedded: { tokens: rows.map((row) => view(links, row)) }, _links: selfOnly(links.at('/tokens')) });
    },
  }),
  route('GET', '/tokens/:uuid', {
    summary: 'Read what a token allows',
    access: 'admin',
    handle: read,
  }),
  route('DELETE', '/tokens/:uuid', {
    summary: 'Revoke a token. It stays in the list',
    handle: (call) =>
      call.write(async (db) => {
        await db
          .updateTable('tokens')
          .set({ revoked_at: now() })
          .where('uuid', '=', call.param('uuid'))
          .where('revoked_at', 'is', null)
          .execute();
        return read({ ...call, db });
      }),
  }),
];

async function read({ db, links, param }: Call<'uuid'>): Promise<Reply> {
  const [row] = await findToken(db, { uuid: param('uuid') });
  if (row === undefined) throw notFound(`No token has the UUID ${param('uuid')}. "troth token list" shows them.`);
  return hal(view(links, row));
}

function view(links: Links, row: TokenRow): object {
  return {
    uuid: row.uuid,
    name: row.name,
    role: row.role,
    pacticipants: row.pacticipants === null ? null : fromJsonText(row.pacticipants),
    state: stateOf(row),
    createdBy: row.created_by,
    createdAt: halTime(row.created_at),
    expiresAt: halTime(row.expires_at),
    revokedAt: row.revoked_at && halTime(row.revoked_at),
    _links: selfOnly(links.at(`/tokens/${row.uuid}`), row.name),
  };
}
