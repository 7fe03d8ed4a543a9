import type { ColumnDefinitionBuilder } from 'kysely';
import { ownedBy, required, type TableMaker } from './table-maker.js';

const perhapsOwnedBy = (table: string) => (column: ColumnDefinitionBuilder) =>
  column.references(`${table}.id`).onDelete('cascade');

export async function createWebhookTables(make: TableMaker): Promise<void> {
  await make
    .numbered('webhooks')
    .addColumn('uuid', 'text', (column) => column.notNull().unique())
    .addColumn('description', 'text')
    .addColumn('enabled', 'integer', required)
    .addColumn('consumer_id', 'bigint', perhapsOwnedBy('pacticipants'))
    .addColumn('consumer_label', 'text')
    .addColumn('provider_id', 'bigint', perhapsOwnedBy('pacticipants'))
    .addColumn('provider_label', 'text')
    .addColumn('events', 'text', required)
    .addColumn('request', 'text', required)
    .addColumn('signing_key', 'text', required)
    .addColumn('created_at', 'text', required)
    .addColumn('updated_at', 'text', required)
    .execute();

  const queue = (name: string) =>
    make
      .numbered(name)
      .addColumn('webhook_id', 'bigint', ownedBy('webhooks'))
      .addColumn('event_name', 'text', required)
      .addColumn('contract_id', 'bigint', perhapsOwnedBy('contracts'))
      .addColumn('consumer_version_id', 'bigint', perhapsOwnedBy('versions'))
      .addColumn('verification_id', 'bigint', perhapsOwnedBy('verifications'))
      .addColumn('created_at', 'text', required);

  await queue('webhook_events')
    .addColumn('provider_version_id', 'bigint', perhapsOwnedBy('versions'))
    .addColumn('spec_kind', 'text')
    .addColumn('base_url', 'text', required)
    .addColumn('due_at', 'text', required)
    .execute();
  await make.index('webhook_events', 'due', ['due_at']).execute();

  await queue('webhook_deliveries')
    .addColumn('uuid', 'text', (column) => column.notNull().unique())
    .addColumn('placeholders', 'text', required)
    .addColumn('status', 'text', required)
    .addColumn('attempts', 'integer', required)
    .addColumn('log', 'text', required)
    .addColumn('due_at', 'text')
    .execute();
  await make.index('webhook_deliveries', 'due', ['due_at']).where('due_at', 'is not', null).execute();
  for (const owner of ['webhook', 'contract', 'consumer_version', 'verification'])
    await make.index('webhook_deliveries', `by_${owner}`, [`${owner}_id`, 'id']).execute();
}
