import type { ExportRecord } from '../../contracts/export-file/records.js';
import { findPacticipant, requirePacticipant } from '../pacticipants/queries.js';
import { conflict, type Importing } from './importing.js';
import { insertNew } from './insert-new.js';

// Each function stores one record, and tells whether that changed the broker.

export async function importPacticipant(into: Importing, record: ExportRecord<'pacticipant'>): Promise<boolean> {
  const { db } = into;
  const { name } = record;
  const settings = {
    display_name: record.displayName,
    repository_url: record.repositoryUrl,
    repository_name: record.repositoryName,
    repository_namespace: record.repositoryNamespace,
    main_branch: record.mainBranch,
    breaking_change_policy: record.breakingChangePolicy,
    updated_at: record.updatedAt,
  };
  const known = await findPacticipant(db, name);
  if (known === undefined) {
    await db
      .insertInto('pacticipants')
      .values({ name, created_at: record.createdAt, ...settings })
      .execute();
  }
  const { id } = known ?? (await requirePacticipant(db, name));
  into.pacticipants.set(name, { id, wasKnown: known !== undefined, lastVersionId: 0 });
  if (known === undefined) return true;

  if (record.updatedAt > known.updated_at && record.createdAt === known.created_at) {
    await db.updateTable('pacticipants').set(settings).where('id', '=', id).execute();
    return true;
  }
  if (known.main_branch !== record.mainBranch || known.breaking_change_policy !== record.breakingChangePolicy)
    into.brokerIsAhead.push(`The broker has another main branch or breaking-change policy for ${name}.`);
  return false;
}

export function importLabel(
  into: Importing,
  { pacticipant, name, createdAt }: ExportRecord<'label'>,
): Promise<boolean> {
  return insertNew(into.db, 'labels', {
    pacticipant_id: into.pacticipant(pacticipant).id,
    name,
    created_at: createdAt,
  });
}

export function importApproval(into: Importing, record: ExportRecord<'approval'>): Promise<boolean> {
  return insertNew(into.db, 'approvals', {
    provider_id: into.pacticipant(record.pacticipant).id,
    change_id: record.changeId,
    reason: record.reason,
    approved_by: record.approvedBy,
    recorded_by: record.recordedBy,
    created_at: record.createdAt,
  });
}

/** "Latest" is the order of ids, so they must rise in the order of the file. */
export async function importVersion(into: Importing, record: ExportRecord<'version'>): Promise<boolean> {
  const { pacticipant, version } = record;
  const owner = into.pacticipant(pacticipant);
  const isNew = await insertNew(into.db, 'versions', {
    pacticipant_id: owner.id,
    number: version,
    build_url: record.buildUrl,
    created_at: record.createdAt,
    updated_at: record.updatedAt,
  });
  const id = await into.versionId(pacticipant, version);
  if (id <= owner.lastVersionId)
    throw conflict(`The broker has ${pacticipant} ${version}, but not after the same versions.`);
  owner.lastVersionId = id;
  return isNew;
}

export function importRef(
  into: Importing,
  { pacticipant, kind, name, createdAt }: ExportRecord<'ref'>,
): Promise<boolean> {
  const pacticipant_id = into.pacticipant(pacticipant).id;
  return insertNew(into.db, 'refs', { pacticipant_id, kind, name, created_at: createdAt });
}

/** A branch or tag that no earlier line has begins with its first version. */
export async function importRefVersion(into: Importing, record: ExportRecord<'ref-version'>): Promise<boolean> {
  const { pacticipant, version, kind, name, createdAt } = record;
  await importRef(into, { ...record, type: 'ref' });
  return insertNew(into.db, 'ref_versions', {
    pacticipant_id: into.pacticipant(pacticipant).id,
    kind,
    name,
    version_id: await into.versionId(pacticipant, version),
    created_at: createdAt,
  });
}
