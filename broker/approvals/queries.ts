import { listed, numberIn } from '../db/json.js';
import { statement, type Arguments } from '../db/statement.js';
import type { Db } from '../db/tables.js';
import type { Approval } from '../gate/evidence.js';

const ofProviders = statement((db, argument: Arguments<{ ids: { id: number }[] }>) =>
  db
    .selectFrom(listed(argument('ids'), 'asked'))
    .innerJoin('approvals', (join) => join.on('approvals.provider_id', '=', numberIn('asked', 'id')))
    .selectAll('approvals'),
);

export async function approvalsOf(
  db: Db,
  providerIds: readonly number[],
): Promise<(providerId: number, changeId: string) => Approval | null> {
  const rows = await ofProviders(db, { ids: [...new Set(providerIds)].map((id) => ({ id })) });
  const approvals = new Map(
    rows.map((row) => [
      `${row.provider_id} ${row.change_id}`,
      { reason: row.reason, by: row.approved_by ?? row.recorded_by, at: row.created_at },
    ]),
  );
  return (providerId, changeId) => approvals.get(`${providerId} ${changeId}`) ?? null;
}
