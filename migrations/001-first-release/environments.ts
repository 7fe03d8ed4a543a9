import { sql } from 'kysely';
import { ownedBy, required, type TableMaker } from './table-maker.js';

export async function createEnvironmentTables(make: TableMaker): Promise<void> {
  await make
    .numbered('environments')
    .addColumn('uuid', 'text', (column) => column.notNull().unique())
    .addColumn('name', 'text', (column) => column.notNull().unique())
    .addColumn('display_name', 'text')
    .addColumn('production', 'integer', required)
    .addColumn('contacts', 'text')
    .addColumn('created_at', 'text', required)
    .addColumn('updated_at', 'text')
    .execute();

  await make
    .numbered('deployments')
    .addColumn('uuid', 'text', (column) => column.notNull().unique())
    .addColumn('kind', 'text', required)
    .addColumn('environment_id', 'bigint', ownedBy('environments'))
    .addColumn('pacticipant_id', 'bigint', required)
    .addColumn('version_id', 'bigint', ownedBy('versions'))
    .addColumn('application_instance', 'text', required)
    .addColumn('recorded_by', 'text')
    .addColumn('created_at', 'text', required)
    .addColumn('ended_by', 'text')
    .addColumn('ended_at', 'text')
    .execute();
  await make.index('deployments', 'by_version', ['version_id']).execute();
  await make.index('deployments', 'in_order', ['environment_id', 'id']).execute();

  const isLive = sql<boolean>`ended_at is null`;
  await make.index('deployments', 'live', ['pacticipant_id', 'environment_id']).where(isLive).execute();
  await make
    .index('deployments', 'one_per_instance', ['application_instance', 'pacticipant_id', 'environment_id'])
    .unique()
    .where(sql<boolean>`${isLive} and kind = 'deployment'`)
    .execute();
  await make
    .index('deployments', 'one_per_release', ['version_id', 'environment_id'])
    .unique()
    .where(sql<boolean>`${isLive} and kind = 'release'`)
    .execute();
}
