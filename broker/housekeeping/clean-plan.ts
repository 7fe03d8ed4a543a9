import { setImmediate } from 'node:timers/promises';
import { ENGINE_VERSION } from '../../contracts/analysis/engine-version.js';
import { uniqueBy } from '../../contracts/group-by.js';
import type { Db } from '../db/tables.js';
import { idleVersions, type Retention } from './idle-versions.js';
import { inPages } from './pages.js';

/** The keys of what can go. */
export interface CleanPlan {
  /** Each version's id, oldest first, with that of its pacticipant. */
  readonly versions: ReadonlyMap<number, number>;
  /** Those among them that can go only because the consumer versions whose pacts they passed go too. */
  readonly witnesses: ReadonlySet<number>;
  readonly contracts: readonly number[];
  readonly specs: readonly string[];
  readonly analyses: readonly string[];
}

interface Contract {
  readonly id: number;
  readonly hash: string;
  readonly isOld: boolean;
  readonly publishers: readonly number[];
  readonly witnesses: readonly number[];
}

/** Only reads, in short statements, so the plan may be out of date when it is done. */
export async function planClean(db: Db, retention: Retention): Promise<CleanPlan> {
  const versions = new Map<number, number>();
  for await (const { id, pacticipant_id } of inPages(idleVersions(db, retention), { 'v.id': 'id' }, 200))
    versions.set(id, pacticipant_id);
  const contracts = await contractsIn(db, retention);

  // A witness that stays may have pacts of its own, which need theirs.
  const stays = ({ publishers }: Contract): boolean => publishers.some((id) => !versions.has(id));
  for (let size = -1; size !== versions.size;) {
    size = versions.size;
    for (const id of contracts.filter(stays).flatMap(({ witnesses }) => witnesses)) versions.delete(id);
  }
  const orphans = new Set(contracts.filter((contract) => contract.isOld && !stays(contract)));
  const hashes = new Set(contracts.flatMap((contract) => (orphans.has(contract) ? [] : contract.hash)));

  const specPublications = db.selectFrom('spec_publications').select(['version_id', 'kind', 'hash']);
  for await (const { version_id, hash } of inPages(specPublications, { version_id: 'version_id', kind: 'kind' }))
    if (!versions.has(version_id)) hashes.add(hash);
  const specs: string[] = [];
  for await (const { hash } of inPages(db.selectFrom('specs').select('hash'), { hash: 'hash' }))
    if (!hashes.has(hash)) specs.push(hash);

  return {
    versions,
    witnesses: new Set(contracts.flatMap(({ witnesses }) => witnesses.filter((id) => versions.has(id)))),
    contracts: [...orphans].map(({ id }) => id),
    specs,
    analyses: await staleAnalyses(db, hashes),
  };
}

async function contractsIn(db: Db, { since }: Retention): Promise<Contract[]> {
  const contracts: Contract[] = [];
  const all = db.selectFrom('contracts').select(['id', 'hash', 'created_at']);
  for await (const { id, hash, created_at } of inPages(all, { id: 'id' })) {
    const publications = await db
      .selectFrom('publications')
      .select('version_id')
      .where('contract_id', '=', id)
      .execute();
    const publishers = publications.map(({ version_id }) => version_id);
    const witnesses = publishers.length > 0 ? await witnessesOf(db, id) : [];
    contracts.push({ id, hash, isOld: created_at < since, publishers, witnesses });
    await setImmediate();
  }
  return contracts;
}

/**
 * The provider versions on which it rests that a pact is no longer pending or work in progress: see `hasPassed`.
 * For each branch and tag, the first pass answers for all the later ones.
 */
async function witnessesOf(db: Db, contractId: number): Promise<number[]> {
  const passes = await db
    .selectFrom('verifications as r')
    .leftJoin('ref_versions as place', 'place.version_id', 'r.provider_version_id')
    .select(['r.provider_version_id', 'r.wip', 'place.kind', 'place.name'])
    .where('r.contract_id', '=', contractId)
    .where('r.success', '=', 1)
    .orderBy('r.created_at')
    .orderBy('r.id')
    .execute();
  const firsts = uniqueBy(passes, ({ wip, kind, name }) => JSON.stringify([wip, kind, name]));
  return firsts.map(({ provider_version_id }) => provider_version_id);
}

/** A key is the engine's version, a task's name and the hashes of its inputs. */
async function staleAnalyses(db: Db, hashes: ReadonlySet<string>): Promise<string[]> {
  const stale: string[] = [];
  for await (const { key } of inPages(db.selectFrom('analyses').select('key'), { key: 'key' })) {
    const inputs = key.split(' ').slice(2);
    if (!key.startsWith(`${ENGINE_VERSION} `) || !inputs.every((hash) => hashes.has(hash))) stale.push(key);
  }
  return stale;
}
