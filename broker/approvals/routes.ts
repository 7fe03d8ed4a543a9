import type { Selectable } from 'kysely';
import { halTime, now } from '../db/clock.js';
import type { Tables } from '../db/tables.js';
import { selfOnly } from '../http/links.js';
import { notFound } from '../http/problem.js';
import { hal, jsonRoute, noContent, route, type Call, type Route } from '../http/route.js';
import { aName, anObject, anOptionalName, BodySchema, type Optional } from '../http/schema.js';
import { requirePacticipant } from '../pacticipants/queries.js';

const schema = new BodySchema<{ changeIds: string[]; reason: string; approvedBy?: Optional<string> }>(
  anObject(
    {
      changeIds: { type: 'array', items: aName, minItems: 1, maxItems: 1000 },
      reason: { type: 'string', format: 'text', pattern: '\\S', maxLength: 4000 },
      approvedBy: anOptionalName,
    },
    ['changeIds', 'reason'],
  ),
);

const path = '/pacticipants/:pacticipant/approvals';

export const approvalRoutes: Route[] = [
  route('GET', path, {
    summary: "List a provider's approved changes",
    async handle(call) {
      const { id } = await requirePacticipant(call.db, call.param('pacticipant'));
      return hal(
        view(
          call,
          await call.db
            .selectFrom('approvals')
            .selectAll()
            .where('provider_id', '=', id)
            .orderBy('created_at', 'desc')
            .execute(),
        ),
      );
    },
  }),
  jsonRoute('POST', path, schema, {
    summary: 'Let breaking changes through the gate',
    access: 'admin',
    owner: ({ param }) => param('pacticipant'),
    handle: (call, { changeIds, reason, approvedBy }) =>
      call.write(async (db) => {
        const { id } = await requirePacticipant(db, call.param('pacticipant'));
        const record = {
          reason,
          approved_by: approvedBy?.length ? approvedBy : call.actor.name,
          recorded_by: call.actor.name,
          created_at: now(),
        };
        const rows = await db
          .insertInto('approvals')
          .values([...new Set(changeIds)].map((change_id) => ({ provider_id: id, change_id, ...record })))
          .onConflict((conflict) => conflict.columns(['provider_id', 'change_id']).doUpdateSet(record))
          .returningAll()
          .execute();
        return hal(view(call, rows), 201);
      }),
  }),
  route('DELETE', `${path}/:change`, {
    summary: 'Take an approval back',
    owner: ({ param }) => param('pacticipant'),
    handle: ({ write, param }) =>
      write(async (db) => {
        const { id, name } = await requirePacticipant(db, param('pacticipant'));
        await db
          .deleteFrom('approvals')
          .where('provider_id', '=', id)
          .where('change_id', '=', param('change'))
          .returning('change_id')
          .executeTakeFirstOrThrow(() => notFound(`${name} has no approval of the change ${param('change')}.`));
        return noContent;
      }),
  }),
];

function view({ links, param }: Call<'pacticipant'>, rows: readonly Selectable<Tables['approvals']>[]): object {
  const approvals = rows.map((row) => ({
    changeId: row.change_id,
    reason: row.reason,
    approvedBy: row.approved_by,
    recordedBy: row.recorded_by,
    createdAt: halTime(row.created_at),
  }));
  return { _embedded: { approvals }, _links: selfOnly(`${links.pacticipant(param('pacticipant'))}/approvals`) };
}
