import { now, type Time } from '../db/clock.js';
import { statement, type Arguments } from '../db/statement.js';
import type { Db, RefKind } from '../db/tables.js';
import { recordDeployment } from '../environments/deployments.js';
import { findEnvironment } from '../environments/queries.js';
import type { Call } from '../http/route.js';
import type { Pacticipant } from '../pacticipants/queries.js';
import { loadVersions } from './details.js';
import type { EnsuredVersion } from './queries.js';

interface Entry {
  pacticipantId: number;
  kind: RefKind;
  name: string;
  versionId: number;
  time: Time;
}

const columnsOf = (argument: Arguments<Entry>) => ({
  pacticipant_id: argument('pacticipantId'),
  kind: argument('kind'),
  name: argument('name'),
  created_at: argument('time'),
});

const insertRef = statement((db, argument: Arguments<Entry>) =>
  db
    .insertInto('refs')
    .values(columnsOf(argument))
    .onConflict((conflict) => conflict.doNothing()),
);

const insertRefVersion = statement((db, argument: Arguments<Entry>) =>
  db
    .insertInto('ref_versions')
    .values({ ...columnsOf(argument), version_id: argument('versionId') })
    .onConflict((conflict) => conflict.doNothing()),
);

type Context = Pick<Call, 'settings' | 'actor'>;

async function addRef(
  db: Db,
  { settings }: Context,
  owner: Pacticipant,
  versionId: number,
  kind: RefKind,
  name: string,
): Promise<void> {
  const entry = { pacticipantId: owner.id, kind, name, versionId, time: now() };
  await insertRef(db, entry);
  await insertRefVersion(db, entry);
  if (owner.main_branch === null && settings.autoDetectMainBranch && settings.mainBranchCandidates.includes(name)) {
    await db
      .updateTable('pacticipants')
      .set({ main_branch: name, updated_at: entry.time })
      .where('id', '=', owner.id)
      .where('main_branch', 'is', null)
      .execute();
  }
}

export function addToBranch(
  db: Db,
  context: Context,
  owner: Pacticipant,
  version: EnsuredVersion,
  branch: string,
): Promise<void> {
  return addRef(db, context, owner, version.id, 'branch', branch);
}

/** For pipelines that know only tags, a tag may also stand for a branch or for a deployment. */
export async function addTag(
  db: Db,
  context: Context,
  owner: Pacticipant,
  version: EnsuredVersion,
  tag: string,
): Promise<void> {
  const { settings, actor } = context;
  const before = (await loadVersions(db, [version.id])).get(version.id);
  const isYoung = Date.now() - Date.parse(version.createdAt) <= settings.useFirstTagAsBranchSeconds * 1000;
  if (settings.useFirstTagAsBranch && isYoung && before?.refs.length === 0)
    await addToBranch(db, context, owner, version, tag);

  const isDeployed = before?.live.some(({ kind, name }) => kind === 'deployment' && name === tag);
  const environment =
    settings.createDeployedVersionsForTags && !isDeployed ? await findEnvironment(db, { name: tag }) : undefined;
  if (environment !== undefined) {
    await recordDeployment(db, { id: version.id, pacticipantId: owner.id }, environment.id, '', actor.name);
  }
  await addRef(db, context, owner, version.id, 'tag', tag);
}

/** What every kind of publishing may say of a version. */
export async function placeVersion(
  db: Db,
  context: Context,
  owner: Pacticipant,
  version: EnsuredVersion,
  { branch, tags }: { readonly branch?: string | null; readonly tags?: readonly string[] | null },
): Promise<void> {
  if (branch) await addToBranch(db, context, owner, version, branch);
  for (const tag of tags ?? []) await addTag(db, context, owner, version, tag);
}
