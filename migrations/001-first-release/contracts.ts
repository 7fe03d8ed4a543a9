import { ownedBy, required, type TableMaker } from './table-maker.js';

export async function createContractTables(make: TableMaker): Promise<void> {
  await make
    .keyed('integrations', ['provider_id', 'consumer_id'])
    .addColumn('provider_id', 'bigint', ownedBy('pacticipants'))
    .addColumn('consumer_id', 'bigint', ownedBy('pacticipants'))
    .addColumn('created_at', 'text', required)
    .execute();
  await make.index('integrations', 'by_consumer', ['consumer_id']).execute();

  const integration = ['provider_id', 'consumer_id'];
  await make
    .numbered('contracts')
    .addColumn('provider_id', 'bigint', required)
    .addColumn('consumer_id', 'bigint', required)
    .addColumn('kind', 'text', required)
    .addColumn('hash', 'text', required)
    .addColumn('created_at', 'text', required)
    .addColumn('content', 'text', required)
    .addForeignKeyConstraint('contracts_integration', integration, 'integrations', integration, (key) =>
      key.onDelete('cascade'),
    )
    .execute();
  await make
    .index('contracts', 'by_hash', [...integration, 'hash'])
    .unique()
    .execute();

  await make
    .keyed('publications', ['version_id', 'provider_id', 'kind'])
    .addColumn('version_id', 'bigint', ownedBy('versions'))
    .addColumn('provider_id', 'bigint', required)
    .addColumn('kind', 'text', required)
    .addColumn('consumer_id', 'bigint', required)
    .addColumn('contract_id', 'bigint', ownedBy('contracts'))
    .addColumn('created_at', 'text', required)
    .execute();
  await make.index('publications', 'in_order', ['consumer_id', 'provider_id', 'kind', 'version_id']).execute();
  await make.index('publications', 'by_contract', ['contract_id', 'version_id']).execute();

  await make
    .numbered('verifications')
    .addColumn('contract_id', 'bigint', ownedBy('contracts'))
    .addColumn('provider_version_id', 'bigint', ownedBy('versions'))
    .addColumn('success', 'integer', required)
    .addColumn('wip', 'integer', required)
    .addColumn('created_at', 'text', required)
    .addColumn('failures', 'text', required)
    .addColumn('build_url', 'text')
    .addColumn('verified_by', 'text')
    .addColumn('test_results', 'text')
    .execute();
  await make.index('verifications', 'by_pair', ['contract_id', 'provider_version_id', 'id']).execute();
  await make.index('verifications', 'by_provider_version', ['provider_version_id', 'contract_id', 'id']).execute();
}
