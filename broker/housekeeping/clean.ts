import { setImmediate } from 'node:timers/promises';
import { sql } from 'kysely';
import { groupBy } from '../../contracts/group-by.js';
import { now } from '../db/clock.js';
import type { Db } from '../db/tables.js';
import type { Call } from '../http/route.js';
import { planClean, type CleanPlan } from './clean-plan.js';
import { idleVersions, type Retention } from './idle-versions.js';

const BATCH_SIZE = 50;

export interface Cleaned {
  readonly removed: { versions: number; contracts: number; specs: number; analyses: number };
  /** How many of the versions were whose. */
  readonly pacticipants: readonly { name: string; versions: number }[];
}

type Cleaner = Pick<Call, 'db' | 'database' | 'write' | 'actor'>;

export async function clean(call: Cleaner, retention: Retention, dryRun: boolean): Promise<Cleaned> {
  const plan = await planClean(call.db, retention);
  const { versions, contracts, specs, analyses } = dryRun ? plan : await carryOut(call, retention, plan);
  const byOwner = groupBy(versions.values(), (id) => id);
  const owners = await call.db.selectFrom('pacticipants').select(['id', 'name']).orderBy('name').execute();
  return {
    removed: { versions: versions.size, contracts: contracts.length, specs: specs.length, analyses: analyses.length },
    pacticipants: owners
      .map(({ id, name }) => ({ name, versions: byOwner.get(id)?.length ?? 0 }))
      .filter((each) => each.versions > 0),
  };
}

/** Gives what it did remove: each batch is judged again, since others publish and deploy in the meantime. */
export async function carryOut(
  call: Cleaner,
  retention: Retention,
  first: CleanPlan,
): Promise<Omit<CleanPlan, 'witnesses'>> {
  async function removeVersions(db: Db, ids: number[]): Promise<[number, number][]> {
    const idle = idleVersions(db, retention).where('v.id', 'in', ids).clearSelect().select('v.id');
    const gone = await db.deleteFrom('versions').where('id', 'in', idle).returning(['id', 'pacticipant_id']).execute();
    return gone.map(({ id, pacticipant_id }) => [id, pacticipant_id]);
  }
  if (first.versions.size > 0) await recordDeletion(call);

  // Witnesses go last and by a new plan, in case a version that needs one has been spared.
  const plain = [...first.versions.keys()].filter((id) => !first.witnesses.has(id));
  const early = await inBatches(call, ['versions', 'id'], plain, removeVersions);
  const plan = first.versions.size > 0 ? await planClean(call.db, retention) : first;
  const late = await inBatches(call, ['versions', 'id'], [...plan.versions.keys()], removeVersions);

  const contracts = await inBatches(call, ['contracts', 'id'], plan.contracts, async (db, ids) => {
    const users = db
      .selectFrom('publications')
      .select('kind')
      .where('contract_id', '=', sql.ref<number>('contracts.id'));
    const orphans = db.deleteFrom('contracts').where('id', 'in', ids).where(users.limit(1), 'is', null);
    return (await orphans.returning('id').execute()).map(({ id }) => id);
  });
  const specs = await inBatches(call, ['specs', 'hash'], plan.specs, async (db, hashes) => {
    const users = db.selectFrom('spec_publications').select('kind').where('hash', '=', sql.ref<string>('specs.hash'));
    const orphans = db.deleteFrom('specs').where('hash', 'in', hashes).where(users.limit(1), 'is', null);
    return (await orphans.returning('hash').execute()).map(({ hash }) => hash);
  });
  const analyses = await inBatches(call, ['analyses', 'key'], plan.analyses, async (db, keys) =>
    (await db.deleteFrom('analyses').where('key', 'in', keys).returning('key').execute()).map(({ key }) => key),
  );
  return { versions: new Map([...early, ...late]), contracts, specs, analyses };
}

async function recordDeletion({ db, actor }: Cleaner): Promise<void> {
  await db.insertInto('deletions').values({ path: '/clean', deleted_by: actor.name, created_at: now() }).execute();
}

/**
 * A transaction for each batch. On PostgreSQL the rows are locked before they are judged, and those that a writer is
 * using are passed over: a delete that waited for the writer would cascade to what it had just been told was stored.
 */
async function inBatches<Key, Removed>(
  { database, write }: Cleaner,
  [table, column]: ['versions' | 'contracts' | 'specs' | 'analyses', string],
  keys: readonly Key[],
  remove: (db: Db, keys: Key[]) => Promise<Removed[]>,
): Promise<Removed[]> {
  const removed: Removed[] = [];
  for (let start = 0; start < keys.length; start += BATCH_SIZE) {
    const batch = keys.slice(start, start + BATCH_SIZE);
    const gone = await write(async (db) => {
      if (database.engine === 'sqlite') return remove(db, batch);
      const key = sql.ref(column);
      const locking = db
        .selectFrom(table)
        .select(key.as('locked'))
        .where(sql<boolean>`${key} in (${sql.join(batch)})`);
      const locked = new Set((await locking.forUpdate().skipLocked().execute()).map((row) => row.locked));
      const ours = batch.filter((each) => locked.has(each));
      return ours.length > 0 ? remove(db, ours) : [];
    });
    removed.push(...gone);
    await setImmediate();
  }
  return removed;
}
