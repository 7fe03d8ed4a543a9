import type { ExportRecord } from '../../contracts/export-file/records.js';
import { toJsonText } from '../db/json.js';
import { flag } from '../db/tables.js';
import { findEnvironment } from '../environments/queries.js';
import { conflict, undeclared, type Importing } from './importing.js';
import { insertNew } from './insert-new.js';

// Each function stores one record, and tells whether that changed the broker.

/** An environment that the broker has under the same name is the same environment. */
export async function importEnvironment(into: Importing, record: ExportRecord<'environment'>): Promise<boolean> {
  const { uuid, name, contacts } = record;
  const isNew = await insertNew(into.db, 'environments', {
    uuid,
    name,
    display_name: record.displayName,
    production: flag(record.production),
    contacts: contacts && toJsonText(contacts),
    created_at: record.createdAt,
    updated_at: record.updatedAt,
  });
  const environment = await findEnvironment(into.db, { name });
  if (environment === undefined) throw conflict(`The broker knows the environment ${name} by another name.`);
  into.environments.set(name, environment.id);
  return isNew;
}

/** A deployment can end, and can never come back to life. */
export async function importDeployment(into: Importing, record: ExportRecord<'deployment'>): Promise<boolean> {
  const { db } = into;
  const { uuid, kind, pacticipant, version, environment, createdAt, endedAt } = record;
  const environment_id = into.environments.get(environment);
  if (environment_id === undefined) throw undeclared(`the environment ${environment}`);
  const pacticipant_id = into.pacticipant(pacticipant).id;
  const place = { kind, environment_id, pacticipant_id, application_instance: record.applicationInstance };
  const end = { ended_at: endedAt, ended_by: record.endedBy };
  const version_id = await into.versionId(pacticipant, version);
  const row = { uuid, ...place, version_id, recorded_by: record.recordedBy, created_at: createdAt, ...end };
  if (await insertNew(db, 'deployments', row)) return true;

  const known = await db.selectFrom('deployments').selectAll().where('uuid', '=', uuid).executeTakeFirst();
  if (known?.version_id === version_id && known.environment_id === environment_id) {
    if (known.ended_at !== null && endedAt === null)
      into.brokerIsAhead.push(`In the broker, ${pacticipant} ${version} is no longer live in ${environment}.`);
    if (known.ended_at !== null || endedAt === null) return false;
    await db.updateTable('deployments').set(end).where('id', '=', known.id).execute();
    return true;
  }

  // A Pact Broker lists only what is live, so a second copy of it does not say that the deployment before has ended.
  await db
    .updateTable('deployments')
    .set({ ended_at: createdAt })
    .where((eb) => eb.and({ ...place, ...(kind === 'release' && { version_id }) }))
    .where('ended_at', 'is', null)
    .where('created_at', '<=', createdAt)
    .execute();
  if (await insertNew(db, 'deployments', row)) return true;
  throw conflict(`The broker has a later ${kind} of ${pacticipant} in ${environment} than that of ${version}.`);
}
