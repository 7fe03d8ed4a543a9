import { sql } from 'kysely';
import { listed, numberIn } from '../db/json.js';
import { statement, type Arguments } from '../db/statement.js';
import type { Db } from '../db/tables.js';
import type { Situation } from '../gate/explain.js';
import type { Remark } from '../gate/reasons.js';
import { evidenceFor, type Survey } from '../gate/survey.js';
import { judge, type IsIgnored, type Verdict } from '../gate/verdict.js';
import type { Call } from '../http/route.js';
import { findPacticipants } from '../pacticipants/queries.js';
import type { Selector } from '../versions/selectors.js';
import type { Question } from './question.js';
import { resolveAll, survey } from './survey.js';
import { findWaysOut } from './ways-out.js';

export interface Answer {
  readonly verdict: Verdict;
  readonly situation: Situation;
}

/** Puts a question to the gate. */
export async function ask(
  call: Pick<Call, 'db' | 'analyst' | 'links'>,
  { selectors, target, ignore }: Question,
): Promise<Answer> {
  const { db, links } = call;
  const surveyed = await survey(call, selectors, target);
  const ignoring = await ignoringOf(db, ignore);
  const verdict = judge(evidenceFor(surveyed, surveyed.named), surveyed.missing, ignoring.isIgnored);
  const remarks: Remark[] = [...verdict.remarks, ...ignoring.remarks, ...(await vanishedContracts(db, surveyed))];
  if (target?.latest && !target.mainBranch && (target.tag ?? target.branch) === undefined)
    remarks.push({ kind: 'no-target' });
  const wayOut = verdict.deployable ? undefined : await findWaysOut(call, surveyed, verdict.pairs);
  return { verdict: { ...verdict, remarks }, situation: { links, named: surveyed.named, target, wayOut } };
}

export const isBareName = ({ pacticipant, ...filter }: Selector): boolean => !Object.values(filter).some(Boolean);

export async function ignoringOf(
  db: Db,
  ignore: readonly Selector[],
): Promise<{ isIgnored: IsIgnored; remarks: Remark[] }> {
  if (ignore.length === 0) return { isIgnored: () => false, remarks: [] };
  const narrow = ignore.filter((selector) => !isBareName(selector));
  const resolved = await resolveAll(db, narrow, 10_000);
  const ids = new Set(resolved.flat());
  const whole = await findPacticipants(
    db,
    ignore.filter(isBareName).map(({ pacticipant }) => pacticipant),
  );
  const idle = ignore.filter((selector) =>
    isBareName(selector) ? !whole.has(selector.pacticipant) : !resolved[narrow.indexOf(selector)]?.length,
  );
  return {
    isIgnored: (pacticipant, version) => whole.has(pacticipant) || (version !== null && ids.has(version.id)),
    remarks: idle.map((selector) => ({ kind: 'nothing-to-ignore', selector })),
  };
}

const predecessorsWithContracts = statement((db, argument: Arguments<{ ids: { id: number }[] }>) => {
  const previous = db
    .selectFrom('ref_versions as earlier')
    .select('earlier.version_id')
    .where(
      sql<boolean>`earlier.pacticipant_id = place.pacticipant_id and earlier.kind = 'branch' and earlier.name = place.name`,
    )
    .where('earlier.version_id', '<', sql.ref<number>('place.version_id'))
    .orderBy('earlier.version_id', 'desc')
    .limit(sql.lit(1));
  return db
    .selectFrom(listed(argument('ids'), 'asked'))
    .innerJoin('ref_versions as place', (join) =>
      join.on('place.version_id', '=', numberIn('asked', 'id')).on('place.kind', '=', sql.lit('branch')),
    )
    .innerJoin('versions as v', (join) => join.on('v.id', '=', previous))
    .where(({ exists, selectFrom }) =>
      exists(selectFrom('publications').select('kind').whereRef('version_id', '=', 'v.id')),
    )
    .select(['place.version_id as id', 'v.number']);
});

/** A version with no contracts needs nothing, unless its publish step failed. */
async function vanishedContracts(db: Db, { named, pairs }: Survey): Promise<Remark[]> {
  const bare = named.filter((version) => !pairs.some(({ consumer }) => consumer === version));
  if (bare.length === 0) return [];
  const found = await predecessorsWithContracts(db, { ids: bare.map(({ id }) => ({ id })) });
  return bare.flatMap((version) => {
    const previous = found.find(({ id }) => id === version.id)?.number;
    return previous === undefined ? [] : { kind: 'contracts-vanished', version, previous };
  });
}
