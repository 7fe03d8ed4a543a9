import { uniqueBy } from '../../../contracts/group-by.js';
import { listed, numberIn } from '../../db/json.js';
import type { Db } from '../../db/tables.js';
import type { Version } from '../../gate/evidence.js';
import type { Pacticipant } from '../../pacticipants/queries.js';
import { loadVersions } from '../../versions/details.js';
import { resolveSelector } from '../../versions/selectors.js';

/** Above every id. */
export const NEWEST = Number.MAX_SAFE_INTEGER;

/** Some of a pacticipant's versions. */
export interface VersionChoice {
  readonly pacticipantId: number;
  readonly branch?: string;
  readonly versionId?: number;
}

/** Newest first, from `upTo` down. With a version, the branch is not looked at. */
export async function versionIdsOf(
  db: Db,
  { pacticipantId, branch, versionId }: VersionChoice,
  most: number,
  upTo = NEWEST,
): Promise<number[]> {
  if (versionId !== undefined) return versionId <= upTo ? [versionId] : [];
  const rows = await (branch === undefined
    ? db
        .selectFrom('versions')
        .select('id')
        .where('pacticipant_id', '=', pacticipantId)
        .where('id', '<=', upTo)
        .orderBy('id', 'desc')
        .limit(most)
        .execute()
    : db
        .selectFrom('ref_versions')
        .select('version_id as id')
        .where((eb) => eb.and({ pacticipant_id: pacticipantId, kind: 'branch', name: branch }))
        .where('version_id', '<=', upTo)
        .orderBy('version_id', 'desc')
        .limit(most)
        .execute());
  return rows.map(({ id }) => id);
}

const RECENT_VERSIONS = 200;

/** The main branch, and those that the newest versions are on. There may be thousands of others. */
export async function recentBranches(
  db: Db,
  { id, name, main_branch: main }: Pacticipant,
): Promise<{ name: string; head: Version }[]> {
  const recent = await versionIdsOf(db, { pacticipantId: id }, RECENT_VERSIONS);
  const entries = await db
    .selectFrom(
      listed(
        recent.map((each) => ({ id: each })),
        'recent',
      ),
    )
    .innerJoin('ref_versions as r', (join) => join.on('r.version_id', '=', numberIn('recent', 'id')))
    .where('r.kind', '=', 'branch')
    .select(['r.name', 'r.version_id as id'])
    .orderBy('r.version_id', 'desc')
    .execute();
  const mainHead = (await resolveSelector(db, { pacticipant: name, mainBranch: true })).map((head) => ({
    name: main ?? '',
    id: head,
  }));
  const branches = uniqueBy([...mainHead, ...entries], (branch) => branch.name).slice(0, 12);
  const heads = await loadVersions(
    db,
    branches.map((branch) => branch.id),
  );
  return branches.flatMap((branch) => {
    const head = heads.get(branch.id);
    return head ? { name: branch.name, head } : [];
  });
}
