import { sql, type AliasableExpression, type Expression } from 'kysely';
import { fromJsonText, listed, numberIn } from '../db/json.js';
import { statement, type Arguments } from '../db/statement.js';
import type { Db } from '../db/tables.js';
import type { EventName } from './model.js';

export interface Occasion {
  readonly names: readonly EventName[];
  readonly providerId: number;
  /** Left out while it is not known which consumers it concerns. */
  readonly consumerId?: number;
}

type Party = Omit<Occasion, 'names'> & { readonly index: number };

function covers(db: Db, role: 'consumer' | 'provider', id: Expression<number>): Expression<boolean> {
  const [named, label] = [sql.ref(`w.${role}_id`), sql.ref<string>(`w.${role}_label`)];
  const labelled = db.selectFrom('labels').select('name').where('pacticipant_id', '=', id).where('name', '=', label);
  return sql`((${named} is null or ${named} = ${id}) and (${label} is null or exists ${labelled}))`;
}

/** Gives 1 if any webhook is enabled, as a column of a statement that runs anyway. */
export function anyWebhook(db: Db): AliasableExpression<number | null> {
  return db
    .selectFrom('webhooks')
    .select(sql.lit(1).as('found'))
    .where('enabled', '=', sql.lit(1))
    .limit(sql.lit(1))
    .$asScalar();
}

const covering = statement((db, argument: Arguments<{ parties: Party[] }>) => {
  const [providerId, consumerId] = [numberIn('party', 'providerId'), numberIn('party', 'consumerId')];
  return db
    .selectFrom(listed(argument('parties'), 'party'))
    .innerJoin('webhooks as w', (join) => join.on('w.enabled', '=', sql.lit(1)))
    .where(covers(db, 'provider', providerId))
    .where((eb) => eb.or([eb(consumerId, 'is', null), covers(db, 'consumer', consumerId)]))
    .select(['w.id', 'w.events', numberIn('party', 'index').as('index')]);
});

/** Each enabled webhook that listens for one of an occasion's events, once for each event. It takes one statement. */
export async function subscribersTo<Given extends Occasion>(
  db: Db,
  occasions: readonly Given[],
): Promise<{ occasion: Given; webhookId: number; name: EventName }[]> {
  if (occasions.length === 0) return [];
  const parties = occasions.map(({ providerId, consumerId }, index) => ({ providerId, consumerId, index }));
  return (await covering(db, { parties })).flatMap(({ id, events, index }) => {
    const occasion = occasions[index];
    if (occasion === undefined) return [];
    const wanted = fromJsonText(events);
    return occasion.names.filter((name) => wanted.includes(name)).map((name) => ({ occasion, webhookId: id, name }));
  });
}
