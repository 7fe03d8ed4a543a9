import { ownedBy, required, type TableMaker } from './table-maker.js';

export async function createSpecTables(make: TableMaker): Promise<void> {
  await make
    .plain('specs')
    .addColumn('hash', 'text', (column) => column.notNull().primaryKey())
    .addColumn('content', 'text', required)
    .execute();

  await make
    .plain('spec_publications')
    .addColumn('version_id', 'bigint', ownedBy('versions'))
    .addColumn('kind', 'text', required)
    .addColumn('provider_id', 'bigint', required)
    .addColumn('hash', 'text', (column) => column.notNull().references('specs.hash'))
    .addColumn('content_type', 'text', required)
    .addColumn('proven', 'integer', required)
    .addColumn('created_at', 'text', required)
    .addColumn('self_verification', 'text')
    .addPrimaryKeyConstraint('spec_publications_key', ['version_id', 'kind'])
    .execute();
  await make.index('spec_publications', 'in_order', ['provider_id', 'version_id']).execute();
  await make.index('spec_publications', 'by_hash', ['hash']).execute();

  await make
    .plain('analyses')
    .addColumn('key', 'text', (column) => column.notNull().primaryKey())
    .addColumn('created_at', 'text', required)
    .addColumn('result', 'text', required)
    .execute();

  await make
    .keyed('approvals', ['provider_id', 'change_id'])
    .addColumn('provider_id', 'bigint', ownedBy('pacticipants'))
    .addColumn('change_id', 'text', required)
    .addColumn('reason', 'text', required)
    .addColumn('approved_by', 'text')
    .addColumn('recorded_by', 'text')
    .addColumn('created_at', 'text', required)
    .execute();
}
