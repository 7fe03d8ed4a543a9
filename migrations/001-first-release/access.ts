import { required, type TableMaker } from './table-maker.js';

export async function createAccessTables(make: TableMaker): Promise<void> {
  await make
    .numbered('deletions')
    .addColumn('path', 'text', required)
    .addColumn('deleted_by', 'text')
    .addColumn('created_at', 'text', required)
    .execute();
}
