import type { Db } from '../db/tables.js';
import type { Version } from '../gate/evidence.js';
import type { Links } from '../http/links.js';
import { findPacticipant } from '../pacticipants/queries.js';
import { listPacts } from '../pacts/queries.js';
import { versionsThatOwe } from '../to-verify/owed.js';
import { findVerification } from '../verifications/queries.js';
import { loadVersions } from '../versions/details.js';
import type { Message, OutboxEvent } from './message.js';
import { placeholdersOf, refsOf, type Subject } from './placeholders.js';

/** What an event about a pact or a result calls for. Nothing, if that pact has since been deleted. */
export async function pactMessages(db: Db, links: Links, event: OutboxEvent): Promise<Message[]> {
  const { contract_id: contractId, consumer_version_id: consumerVersionId, verification_id: verificationId } = event;
  if (contractId === null || consumerVersionId === null) return [];
  const subject = await subjectOf(db, contractId, consumerVersionId, verificationId ?? undefined);
  if (subject === undefined) return [];
  const message = async (told: Subject): Promise<Message> => {
    const placeholders = await placeholdersOf(db, links, told);
    const buildUrl = verificationId === null ? placeholders.buildUrl : (told.verification?.build_url ?? undefined);
    return { contractId, consumerVersionId, placeholders: { ...placeholders, buildUrl } };
  };

  if (event.event_name === 'contract_requiring_verification_published') {
    const owing = await versionsWithoutResult(db, subject.provider.name, contractId);
    return Promise.all(
      owing
        .filter(({ id }) => id === (event.provider_version_id ?? id))
        .map((providerVersion) => message({ ...subject, providerVersion, verification: undefined })),
    );
  }
  if (event.event_name === 'contract_content_changed' && !(await hasChanged(db, subject, contractId))) return [];
  return [await message(subject)];
}

/** Without a `verificationId`, the provider version is the latest to have run the pact. */
export async function subjectOf(
  db: Db,
  contractId: number,
  consumerVersionId: number,
  verificationId?: number,
): Promise<Subject | undefined> {
  const contract = await db
    .selectFrom('contracts as c')
    .innerJoin('pacticipants as provider', 'provider.id', 'c.provider_id')
    .select(['c.hash', 'provider.id', 'provider.name'])
    .where('c.id', '=', contractId)
    .executeTakeFirst();
  const verification = await findVerification(db, contractId, verificationId);
  const providerVersionId = verification?.provider_version_id;
  const versions = await loadVersions(db, [consumerVersionId, providerVersionId ?? consumerVersionId]);
  const consumerVersion = versions.get(consumerVersionId);
  if (contract === undefined || consumerVersion === undefined) return undefined;
  const { hash: pactHash, ...provider } = contract;
  const providerVersion = providerVersionId === undefined ? undefined : versions.get(providerVersionId);
  return { consumerVersion, provider, pactHash, providerVersion, verification };
}

async function versionsWithoutResult(db: Db, providerName: string, contractId: number): Promise<Version[]> {
  const provider = await findPacticipant(db, providerName);
  const versions = provider ? await versionsThatOwe(db, provider) : [];
  if (versions.length === 0) return [];
  const results = await db
    .selectFrom('verifications')
    .select('provider_version_id as id')
    .where('contract_id', '=', contractId)
    .where(
      'provider_version_id',
      'in',
      versions.map(({ id }) => id),
    )
    .execute();
  return versions.filter(({ id }) => !results.some((result) => result.id === id));
}

/** The Pact Broker's rule: against the previous pact with each of the version's tags, or else the previous untagged one. */
async function hasChanged(db: Db, { consumerVersion, provider }: Subject, contractId: number): Promise<boolean> {
  const tags = refsOf(consumerVersion, 'tag').map(({ name }) => ({ tag: name }));
  const parties = { providerId: provider.id, consumerId: consumerVersion.pacticipantId };
  const before = { versionId: consumerVersion.id, contractId: NO_CONTRACT };
  for (const line of tags.length > 0 ? tags : [{ untagged: true }]) {
    const [previous] = await listPacts(db, { ...parties, ...line, distinctBefore: before, latest: true });
    if (previous?.contractId !== contractId) return true;
  }
  return false;
}

/** Every pact is distinct from it, so the previous distinct pact is simply the previous one. */
const NO_CONTRACT = 0;
