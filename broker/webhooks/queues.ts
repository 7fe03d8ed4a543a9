import { sql, type Selectable } from 'kysely';
import { now, timeOf, type Time } from '../db/clock.js';
import { byShape, statement, type Arguments } from '../db/statement.js';
import type { Db, Tables } from '../db/tables.js';

type QueueName = 'webhook_events' | 'webhook_deliveries';

export interface Queue<Row> {
  readonly nextDue: () => Promise<Time | undefined>;
  /** Takes rows that are due, and puts them off for a lease. They fall due again if their taker dies. */
  readonly claim: (most: number) => Promise<Row[]>;
}

export const secondsFromNow = (seconds: number): Time => timeOf(new Date(Date.now() + seconds * 1000));

const waitingIn = (db: Db, name: QueueName) => db.selectFrom(name).where('due_at', 'is not', null);

const firstDue = byShape((name: QueueName) =>
  statement((db) => waitingIn(db, name).select('due_at').orderBy('due_at').limit(sql.lit(1))),
);

interface Claim {
  time: Time;
  until: Time;
  most: number;
}

/** The choice is materialized, so that no plan can make it twice and take more than was asked for. */
function claimIn<Name extends QueueName>(name: Name) {
  return statement((db, argument: Arguments<Claim>) => {
    const due = waitingIn(db, name)
      .select('id')
      .where('due_at', '<=', argument('time'))
      .orderBy('due_at')
      .limit(argument('most'))
      .forUpdate()
      .skipLocked();
    const claim = sql<Selectable<Tables[Name]>>`with due as materialized ${due}
      update ${sql.table(name)} set due_at = ${argument('until')}
      where id in (select id from due) and due_at <= ${argument('time')} returning *`;
    return { compile: () => claim.compile(db) };
  });
}

export function queueOf<Name extends QueueName>(
  db: Db,
  name: Name,
  leaseSeconds: number,
): Queue<Selectable<Tables[Name]>> {
  const claim = claimIn(name);
  return {
    nextDue: async () => (await firstDue(name)(db, {}))[0]?.due_at ?? undefined,
    claim: (most) => claim(db, { time: now(), until: secondsFromNow(leaseSeconds), most }),
  };
}

/** The events and deliveries that are not finished, on all replicas. */
export async function webhookBacklog(db: Db): Promise<number> {
  const countOf = (name: QueueName) => waitingIn(db, name).select((eb) => eb.fn.countAll<number>().as('count'));
  const counts = await countOf('webhook_events').unionAll(countOf('webhook_deliveries')).execute();
  return counts.reduce((sum, { count }) => sum + count, 0);
}
