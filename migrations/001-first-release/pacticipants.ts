import { ownedBy, required, type TableMaker } from './table-maker.js';

export async function createPacticipantTables(make: TableMaker): Promise<void> {
  await make
    .numbered('pacticipants')
    .addColumn('name', 'text', (column) => column.notNull().unique())
    .addColumn('display_name', 'text')
    .addColumn('repository_url', 'text')
    .addColumn('repository_name', 'text')
    .addColumn('repository_namespace', 'text')
    .addColumn('main_branch', 'text')
    .addColumn('breaking_change_policy', 'text', (column) => column.notNull().defaultTo('used'))
    .addColumn('created_at', 'text', required)
    .addColumn('updated_at', 'text', required)
    .execute();

  await make
    .keyed('labels', ['pacticipant_id', 'name'])
    .addColumn('pacticipant_id', 'bigint', ownedBy('pacticipants'))
    .addColumn('name', 'text', required)
    .addColumn('created_at', 'text', required)
    .execute();

  await make
    .numbered('versions')
    .addColumn('pacticipant_id', 'bigint', ownedBy('pacticipants'))
    .addColumn('number', 'text', required)
    .addColumn('build_url', 'text')
    .addColumn('created_at', 'text', required)
    .addColumn('updated_at', 'text', required)
    .execute();
  // The number leads, so that no planner can mistake either index for the other.
  await make.index('versions', 'by_number', ['number', 'pacticipant_id']).unique().execute();
  await make.index('versions', 'in_order', ['pacticipant_id', 'id']).execute();

  await make
    .keyed('refs', ['pacticipant_id', 'kind', 'name'])
    .addColumn('pacticipant_id', 'bigint', ownedBy('pacticipants'))
    .addColumn('kind', 'text', required)
    .addColumn('name', 'text', required)
    .addColumn('created_at', 'text', required)
    .execute();

  const ref = ['pacticipant_id', 'kind', 'name'];
  await make
    .keyed('ref_versions', [...ref, 'version_id'])
    .addColumn('pacticipant_id', 'bigint', required)
    .addColumn('kind', 'text', required)
    .addColumn('name', 'text', required)
    .addColumn('version_id', 'bigint', ownedBy('versions'))
    .addColumn('created_at', 'text', required)
    .addForeignKeyConstraint('ref_versions_ref', ref, 'refs', ref, (key) => key.onDelete('cascade'))
    .execute();
  await make.index('ref_versions', 'by_version', ['version_id']).execute();
}
