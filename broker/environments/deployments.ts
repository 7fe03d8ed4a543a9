import { randomUUID } from 'node:crypto';
import type { Selectable } from 'kysely';
import { now } from '../db/clock.js';
import type { Db, DeploymentKind, Tables } from '../db/tables.js';
import type { Version } from '../gate/evidence.js';
import type { Page } from '../http/paging.js';
import { listEnvironments, type Environment } from './queries.js';

export interface Deployment extends Selectable<Tables['deployments']> {
  readonly pacticipant: string;
  readonly version: string;
  readonly environment: Environment;
}

type VersionKey = Pick<Version, 'id' | 'pacticipantId'>;

/** Ends the deployment before it on the same application instance. Gives its uuid. */
export async function recordDeployment(
  db: Db,
  version: VersionKey,
  environmentId: number,
  instance: string,
  by: string | null,
): Promise<string> {
  await takeTurn(db, version);
  await db
    .updateTable('deployments')
    .set({ ended_at: now(), ended_by: by })
    .where('pacticipant_id', '=', version.pacticipantId)
    .where('environment_id', '=', environmentId)
    .where('application_instance', '=', instance)
    .where('kind', '=', 'deployment')
    .where('ended_at', 'is', null)
    .execute();
  return insert(db, 'deployment', version, environmentId, instance, by);
}

/** Releases add up, and releasing a version again changes nothing. */
export async function recordRelease(
  db: Db,
  version: VersionKey,
  environmentId: number,
  by: string | null,
): Promise<{ uuid: string; isNew: boolean }> {
  await takeTurn(db, version);
  const [existing] = await listDeployments(db, { kind: 'release', versionId: version.id, environmentId, live: true });
  return { uuid: existing?.uuid ?? (await insert(db, 'release', version, environmentId, '', by)), isNew: !existing };
}

/** Locks the pacticipant, so that of two deployments at once, the second sees the first. */
async function takeTurn(db: Db, { pacticipantId }: VersionKey): Promise<void> {
  await db
    .updateTable('pacticipants')
    .set(({ ref }) => ({ updated_at: ref('updated_at') }))
    .where('id', '=', pacticipantId)
    .execute();
}

async function insert(
  db: Db,
  kind: DeploymentKind,
  version: VersionKey,
  environmentId: number,
  instance: string,
  by: string | null,
): Promise<string> {
  const uuid = randomUUID();
  await db
    .insertInto('deployments')
    .values({
      uuid,
      kind,
      environment_id: environmentId,
      pacticipant_id: version.pacticipantId,
      version_id: version.id,
      application_instance: instance,
      recorded_by: by,
      created_at: now(),
    })
    .execute();
  return uuid;
}

export interface DeploymentFilter {
  readonly uuid?: string;
  readonly kind?: DeploymentKind;
  readonly environmentId?: number;
  readonly pacticipantId?: number;
  readonly versionId?: number;
  readonly pacticipant?: string;
  readonly version?: string;
  readonly instance?: string;
  readonly live?: boolean;
}

/** Newest first. */
export async function listDeployments(
  db: Db,
  filter: DeploymentFilter,
  page?: Pick<Page, 'size' | 'offset'>,
): Promise<Deployment[]> {
  const wanted = {
    'd.uuid': filter.uuid,
    'd.kind': filter.kind,
    'd.environment_id': filter.environmentId,
    'd.pacticipant_id': filter.pacticipantId,
    'd.version_id': filter.versionId,
    'd.application_instance': filter.instance,
    'p.name': filter.pacticipant,
    'v.number': filter.version,
  };
  // What is live is found from each pacticipant, which skips the history of the environment.
  const joined = filter.live
    ? db
        .selectFrom('pacticipants as p')
        .innerJoin('deployments as d', 'd.pacticipant_id', 'p.id')
        .where('d.ended_at', 'is', null)
    : db.selectFrom('deployments as d').innerJoin('pacticipants as p', 'p.id', 'd.pacticipant_id');
  const matching = joined
    .innerJoin('versions as v', 'v.id', 'd.version_id')
    .where((eb) => eb.and(wanted))
    .selectAll('d')
    .select(['p.name as pacticipant', 'v.number as version'])
    .orderBy('d.id', 'desc');
  const rows = await (page ? matching.limit(page.size).offset(page.offset) : matching).execute();
  const environments = new Map((await listEnvironments(db)).map((environment) => [environment.id, environment]));
  return rows.flatMap((row) => {
    const environment = environments.get(row.environment_id);
    return environment ? { ...row, environment } : [];
  });
}
