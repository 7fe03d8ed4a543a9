import type { ExportRecord } from '../../contracts/export-file/records.js';
import { fromJsonText, type JsonText } from '../db/json.js';
import type { Db } from '../db/tables.js';
import { specContent } from '../specs/queries.js';
import { inPages } from './pages.js';

type Records = AsyncGenerator<ExportRecord>;

/** Rows that hold a document are read a few at a time, since each may be tens of megabytes. */
const DOCUMENTS_PER_PAGE = 2;

const parsed = <Value>(text: JsonText<Value> | null): Value | null => (text === null ? null : fromJsonText(text));

/** The whole history, each record after those that it names. `db` must be a snapshot. */
export async function* exportRecords(db: Db): Records {
  for (const read of [environments, pacticipants, versions, contracts, verifications, specs, deployments, deletions])
    yield* read(db);
}

async function* environments(db: Db): Records {
  const all = db
    .selectFrom('environments')
    .select(['id', 'uuid', 'name', 'display_name as displayName', 'production', 'contacts'])
    .select(['created_at as createdAt', 'updated_at as updatedAt']);
  for await (const { id, ...row } of inPages(all, { id: 'id' }))
    yield { type: 'environment', ...row, production: row.production === 1, contacts: parsed(row.contacts) };
}

async function* pacticipants(db: Db): Records {
  const all = db
    .selectFrom('pacticipants')
    .select(['id', 'name', 'display_name as displayName', 'repository_url as repositoryUrl'])
    .select(['repository_name as repositoryName', 'repository_namespace as repositoryNamespace'])
    .select(['main_branch as mainBranch', 'breaking_change_policy as breakingChangePolicy'])
    .select(['created_at as createdAt', 'updated_at as updatedAt']);
  for await (const { id, ...row } of inPages(all, { id: 'id' })) yield { type: 'pacticipant', ...row };

  const labels = db
    .selectFrom('labels as l')
    .innerJoin('pacticipants as p', 'p.id', 'l.pacticipant_id')
    .select(['p.id', 'p.name as pacticipant', 'l.name', 'l.created_at as createdAt']);
  for await (const { id, ...row } of inPages(labels, { 'l.pacticipant_id': 'id', 'l.name': 'name' }))
    yield { type: 'label', ...row };

  const approvals = db
    .selectFrom('approvals as a')
    .innerJoin('pacticipants as p', 'p.id', 'a.provider_id')
    .select(['p.id', 'p.name as pacticipant', 'a.change_id as changeId', 'a.reason', 'a.approved_by as approvedBy'])
    .select(['a.recorded_by as recordedBy', 'a.created_at as createdAt']);
  for await (const { id, ...row } of inPages(approvals, { 'a.provider_id': 'id', 'a.change_id': 'changeId' }))
    yield { type: 'approval', ...row };
}

async function* versions(db: Db): Records {
  const all = db
    .selectFrom('versions as v')
    .innerJoin('pacticipants as p', 'p.id', 'v.pacticipant_id')
    .select(['v.id', 'p.name as pacticipant', 'v.number as version', 'v.build_url as buildUrl'])
    .select(['v.created_at as createdAt', 'v.updated_at as updatedAt']);
  for await (const { id, ...row } of inPages(all, { 'v.id': 'id' })) yield { type: 'version', ...row };

  const refKey = { 'r.pacticipant_id': 'id', 'r.kind': 'kind', 'r.name': 'name' } as const;
  const refColumns = ['p.id', 'p.name as pacticipant', 'r.kind', 'r.name', 'r.created_at as createdAt'] as const;
  const refs = db.selectFrom('refs as r').innerJoin('pacticipants as p', 'p.id', 'r.pacticipant_id').select(refColumns);
  for await (const { id, ...row } of inPages(refs, refKey)) yield { type: 'ref', ...row };

  const entries = db
    .selectFrom('ref_versions as r')
    .innerJoin('pacticipants as p', 'p.id', 'r.pacticipant_id')
    .innerJoin('versions as v', 'v.id', 'r.version_id')
    .select([...refColumns, 'r.version_id', 'v.number as version']);
  for await (const { id, version_id, ...row } of inPages(entries, { ...refKey, 'r.version_id': 'version_id' }))
    yield { type: 'ref-version', ...row };
}

const parties = ['consumer.name as consumer', 'provider.name as provider'] as const;

async function* contracts(db: Db): Records {
  const integrations = db
    .selectFrom('integrations as i')
    .innerJoin('pacticipants as consumer', 'consumer.id', 'i.consumer_id')
    .innerJoin('pacticipants as provider', 'provider.id', 'i.provider_id')
    .select(['i.provider_id', 'i.consumer_id', ...parties, 'i.created_at as createdAt']);
  const integrationKey = { 'i.provider_id': 'provider_id', 'i.consumer_id': 'consumer_id' } as const;
  for await (const { provider_id, consumer_id, ...row } of inPages(integrations, integrationKey))
    yield { type: 'integration', ...row };

  const all = db
    .selectFrom('contracts as c')
    .innerJoin('pacticipants as consumer', 'consumer.id', 'c.consumer_id')
    .innerJoin('pacticipants as provider', 'provider.id', 'c.provider_id')
    .select(['c.id', ...parties, 'c.kind', 'c.hash', 'c.created_at as createdAt', 'c.content']);
  for await (const { id, ...row } of inPages(all, { 'c.id': 'id' }, DOCUMENTS_PER_PAGE))
    yield { type: 'contract', ...row };

  const publications = db
    .selectFrom('publications as pu')
    .innerJoin('versions as v', 'v.id', 'pu.version_id')
    .innerJoin('contracts as c', 'c.id', 'pu.contract_id')
    .innerJoin('pacticipants as consumer', 'consumer.id', 'pu.consumer_id')
    .innerJoin('pacticipants as provider', 'provider.id', 'pu.provider_id')
    .select(['pu.version_id', 'pu.provider_id', 'pu.kind', ...parties, 'v.number as consumerVersion', 'c.hash'])
    .select('pu.created_at as createdAt');
  const key = { 'pu.version_id': 'version_id', 'pu.provider_id': 'provider_id', 'pu.kind': 'kind' } as const;
  for await (const { version_id, provider_id, kind, ...row } of inPages(publications, key))
    yield { type: 'publication', ...row };
}

async function* verifications(db: Db): Records {
  const all = db
    .selectFrom('verifications as r')
    .innerJoin('versions as v', 'v.id', 'r.provider_version_id')
    .innerJoin('contracts as c', 'c.id', 'r.contract_id')
    .innerJoin('pacticipants as consumer', 'consumer.id', 'c.consumer_id')
    .innerJoin('pacticipants as provider', 'provider.id', 'c.provider_id')
    .select(['r.id', ...parties, 'c.hash', 'v.number as providerVersion'])
    .select(({ selectFrom }) =>
      selectFrom('verifications as earlier')
        .select(({ fn }) => fn.countAll<number>().as('total'))
        .whereRef('earlier.contract_id', '=', 'r.contract_id')
        .whereRef('earlier.provider_version_id', '=', 'r.provider_version_id')
        .whereRef('earlier.id', '<=', 'r.id')
        .$asScalar()
        .as('attempt'),
    )
    .select(['r.success', 'r.wip', 'r.created_at as createdAt', 'r.failures', 'r.build_url as buildUrl'])
    .select(['r.verified_by as verifiedBy', 'r.test_results as testResults']);
  for await (const { id, ...row } of inPages(all, { 'r.id': 'id' }, 50)) {
    yield {
      type: 'verification',
      ...row,
      success: row.success === 1,
      wip: row.wip === 1,
      failures: fromJsonText(row.failures),
      verifiedBy: parsed(row.verifiedBy),
      testResults: parsed(row.testResults),
    };
  }
}

/** A spec comes just before its first publication, so one that no version has is left out. */
async function* specs(db: Db): Records {
  const publications = db
    .selectFrom('spec_publications as s')
    .innerJoin('versions as v', 'v.id', 's.version_id')
    .innerJoin('pacticipants as p', 'p.id', 's.provider_id')
    .select(['s.version_id', 'p.name as pacticipant', 'v.number as version', 's.kind', 's.hash'])
    .select(['s.content_type as contentType', 's.proven', 's.created_at as createdAt'])
    .select('s.self_verification as selfVerification');
  const written = new Set<string>();
  for await (const { version_id, ...row } of inPages(publications, { version_id: 'version_id', kind: 'kind' }, 50)) {
    const { kind, hash, createdAt } = row;
    if (!written.has(hash)) yield { type: 'spec', kind, hash, createdAt, content: await specContent(db, hash) };
    written.add(hash);
    yield {
      type: 'spec-publication',
      ...row,
      proven: row.proven === 1,
      selfVerification: parsed(row.selfVerification),
    };
  }
}

async function* deployments(db: Db): Records {
  const all = db
    .selectFrom('deployments as d')
    .innerJoin('versions as v', 'v.id', 'd.version_id')
    .innerJoin('pacticipants as p', 'p.id', 'd.pacticipant_id')
    .innerJoin('environments as e', 'e.id', 'd.environment_id')
    .select(['d.id', 'd.uuid', 'd.kind', 'p.name as pacticipant', 'v.number as version', 'e.name as environment'])
    .select(['d.application_instance as applicationInstance', 'd.recorded_by as recordedBy'])
    .select(['d.created_at as createdAt', 'd.ended_by as endedBy', 'd.ended_at as endedAt']);
  for await (const { id, ...row } of inPages(all, { 'd.id': 'id' })) yield { type: 'deployment', ...row };
}

async function* deletions(db: Db): Records {
  const all = db.selectFrom('deletions').select(['id', 'path', 'deleted_by as deletedBy', 'created_at as createdAt']);
  for await (const { id, ...row } of inPages(all, { id: 'id' })) yield { type: 'deletion', ...row };
}
