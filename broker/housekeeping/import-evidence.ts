import { sql } from 'kysely';
import type { ExportRecord } from '../../contracts/export-file/records.js';
import { InputError } from '../../contracts/input-error.js';
import { isJsonObject } from '../../contracts/json.js';
import { hashText, identifyPact } from '../../contracts/pact/identity.js';
import { readJson } from '../../contracts/read-json.js';
import { toJsonText, type JsonText } from '../db/json.js';
import { statement, type Arguments } from '../db/statement.js';
import { flag } from '../db/tables.js';
import { incomingOperations } from '../pacts/incoming.js';
import { contentOf } from '../pacts/queries.js';
import { specPublicationsOf } from '../specs/queries.js';
import { failuresIn } from '../verifications/failures.js';
import { conflict, undeclared, type Importing } from './importing.js';
import { insertNew } from './insert-new.js';

// Each function stores one record, and tells whether that changed the broker.

const stored = (value: unknown): JsonText<unknown> | null => (value == null ? null : toJsonText<unknown>(value));

/** Results and analyses are found by hash, so content under another's hash would borrow its passes. */
function checkHash(stated: string, actual: string | undefined): void {
  if (stated !== actual) throw new InputError('Its hash is not that of its content.');
}

export function importIntegration(into: Importing, record: ExportRecord<'integration'>): Promise<boolean> {
  return insertNew(into.db, 'integrations', { ...into.parties(record), created_at: record.createdAt });
}

export async function importContract(into: Importing, record: ExportRecord<'contract'>): Promise<boolean> {
  const { kind, hash, content, createdAt } = record;
  if (kind === 'pact') {
    const pact = readJson(content, 'Its pact');
    checkHash(hash, isJsonObject(pact) ? identifyPact(pact).hash : undefined);
  } else checkHash(hash, incomingOperations(content, record.provider).hash);
  await importIntegration(into, { ...record, type: 'integration' });
  return insertNew(into.db, 'contracts', { ...into.parties(record), kind, hash, content, created_at: createdAt });
}

export async function importPublication(into: Importing, record: ExportRecord<'publication'>): Promise<boolean> {
  const { consumer, consumerVersion, provider } = record;
  const { id, kind } = await into.contract(record);
  const key = { ...into.parties(record), version_id: await into.versionId(consumer, consumerVersion), kind };
  if (await insertNew(into.db, 'publications', { ...key, contract_id: id, created_at: record.createdAt })) return true;
  const known = await into.db
    .selectFrom('publications')
    .select('contract_id')
    .where((eb) => eb.and(key))
    .executeTakeFirst();
  if (known?.contract_id === id) return false;
  throw conflict(`In the broker, ${consumer} ${consumerVersion} has another contract with ${provider}.`);
}

const twoResults = statement(
  (db, argument: Arguments<{ contract_id: number; provider_version_id: number; skipped: number }>) =>
    db
      .selectFrom('verifications')
      .select(['success', 'created_at'])
      .where('contract_id', '=', argument('contract_id'))
      .where('provider_version_id', '=', argument('provider_version_id'))
      .orderBy('id')
      .limit(sql.lit(2))
      .offset(argument('skipped')),
);

/** A result is added only as the very next attempt, so an old one can never replace a newer one. */
export async function importVerification(into: Importing, record: ExportRecord<'verification'>): Promise<boolean> {
  const { db } = into;
  const { consumer, provider, providerVersion, attempt, success, testResults } = record;
  const contract = await into.contract(record);
  const pair = { contract_id: contract.id, provider_version_id: await into.versionId(provider, providerVersion) };
  const around = await twoResults(db, { ...pair, skipped: Math.max(0, attempt - 2) });
  if (attempt > 1 && around.length === 0) throw undeclared(`a result that follows attempt ${attempt - 1}`);
  const known = around[attempt > 1 ? 1 : 0];
  if (known?.success === flag(success) && known.created_at === record.createdAt) return false;
  if (known)
    throw conflict(`The broker has other results of ${provider} ${providerVersion} for ${consumer}'s contract.`);

  const isExplained = !success && testResults != null && contract.kind === 'pact';
  const failures = record.failures ?? (isExplained ? failuresIn(testResults, await contentOf(db, contract.id)) : []);
  return insertNew(db, 'verifications', {
    ...pair,
    success: flag(success),
    wip: flag(record.wip),
    created_at: record.createdAt,
    failures: toJsonText(failures),
    build_url: record.buildUrl,
    verified_by: stored(record.verifiedBy),
    test_results: stored(testResults),
  });
}

export function importSpec({ db }: Importing, { kind, hash, content }: ExportRecord<'spec'>): Promise<boolean> {
  checkHash(hash, hashText(`${kind}\n${content.trim()}`));
  return insertNew(db, 'specs', { hash, content });
}

export async function importSpecPublication(
  into: Importing,
  record: ExportRecord<'spec-publication'>,
): Promise<boolean> {
  const { db } = into;
  const { pacticipant, version, kind, hash } = record;
  const versionId = await into.versionId(pacticipant, version);
  const known = (await specPublicationsOf(db, versionId)).find((each) => each.kind === kind);
  if (known?.hash === hash && known.proven === flag(record.proven)) return false;
  if (known) throw conflict(`In the broker, ${pacticipant} ${version} has another spec, or another proof of it.`);
  if (!(await db.selectFrom('specs').select('hash').where('hash', '=', hash).executeTakeFirst()))
    throw undeclared(`the spec ${hash}`);
  return insertNew(db, 'spec_publications', {
    version_id: versionId,
    kind,
    provider_id: into.pacticipant(pacticipant).id,
    hash,
    content_type: record.contentType,
    proven: flag(record.proven),
    created_at: record.createdAt,
    self_verification: stored(record.selfVerification),
  });
}
