import { required, type TableMaker } from './table-maker.js';

export async function createAccessTables(make: TableMaker): Promise<void> {
  await make
    .keyed('tokens', ['uuid'])
    .addColumn('uuid', 'text', required)
    .addColumn('name', 'text', required)
    .addColumn('role', 'text', required)
    .addColumn('pacticipants', 'text')
    .addColumn('public_key', 'text', required)
    .addColumn('created_by', 'text')
    .addColumn('created_at', 'text', required)
    .addColumn('expires_at', 'text', required)
    .addColumn('revoked_at', 'text')
    .execute();
  await make
    .numbered('deletions')
    .addColumn('path', 'text', required)
    .addColumn('deleted_by', 'text')
    .addColumn('created_at', 'text', required)
    .execute();
}
