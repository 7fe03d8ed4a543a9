import type { Db, RefKind } from '../db/tables.js';
import type { Version } from '../gate/evidence.js';
import type { Links } from '../http/links.js';
import { writeMetadata } from '../pacts/metadata.js';
import type { Verification } from '../verifications/queries.js';
import type { Placeholders } from './model.js';

/** A consumer version's contract with a provider. */
export interface Subject {
  readonly consumerVersion: Version;
  readonly provider: { readonly id: number; readonly name: string };
  /** Left out for a consumer that has only GraphQL operations. */
  readonly pactHash?: string;
  readonly providerVersion?: Version;
  readonly verification?: Verification;
}

const statusWords = {
  pending: ['pending', 'pending', 'INPROGRESS', 'pending'],
  passed: ['success', 'success', 'SUCCESSFUL', 'succeeded'],
  failed: ['failure', 'failed', 'FAILED', 'failed'],
} as const;

export function statusPlaceholders(outcome: keyof typeof statusWords): Placeholders {
  const [github, gitlab, bitbucket, azureDevOps] = statusWords[outcome];
  return {
    githubVerificationStatus: github,
    gitlabVerificationStatus: gitlab,
    bitbucketVerificationStatus: bitbucket,
    azureDevOpsVerificationStatus: azureDevOps,
  };
}

export async function placeholdersOf(db: Db, links: Links, subject: Subject): Promise<Placeholders> {
  const { consumerVersion, provider, pactHash, providerVersion, verification } = subject;
  const consumer = consumerVersion.pacticipant;
  const labels = await db
    .selectFrom('labels')
    .select(['pacticipant_id', 'name'])
    .where('pacticipant_id', 'in', [consumerVersion.pacticipantId, provider.id])
    .execute();
  const labelsOf = (id: number): string => listOf(labels.filter(({ pacticipant_id }) => pacticipant_id === id));
  const metadata = writeMetadata({ consumerVersions: [consumerVersion.number] });
  return {
    pactUrl: pactHash && links.pactContent(provider.name, consumer, pactHash, metadata),
    verificationResultUrl:
      pactHash && verification && links.verification(provider.name, consumer, pactHash, verification.id, metadata),
    buildUrl: consumerVersion.buildUrl ?? undefined,
    consumerName: consumer,
    consumerVersionNumber: consumerVersion.number,
    consumerVersionBranch: branchOf(consumerVersion),
    consumerVersionTags: listOf(refsOf(consumerVersion, 'tag')),
    consumerVersionEnvironments: listOf(consumerVersion.live),
    consumerLabels: labelsOf(consumerVersion.pacticipantId),
    providerName: provider.name,
    providerLabels: labelsOf(provider.id),
    ...(providerVersion && {
      providerVersionNumber: providerVersion.number,
      providerVersionBranch: branchOf(providerVersion),
      providerVersionTags: listOf(refsOf(providerVersion, 'tag')),
      providerVersionDescriptions: descriptionsOf(providerVersion),
    }),
    ...statusPlaceholders(verification === undefined ? 'pending' : verification.success ? 'passed' : 'failed'),
  };
}

export const refsOf = ({ refs }: Version, kind: RefKind): Version['refs'] => refs.filter((ref) => ref.kind === kind);

/** A version may be on several. The one that it joined last is that of the build which is running. */
export const branchOf = (version: Version): string | undefined => refsOf(version, 'branch').at(-1)?.name;

const listOf = (things: readonly { name: string }[]): string =>
  [...new Set(things.map(({ name }) => name))].sort().join(', ');

function descriptionsOf(version: Version): string {
  const isHead = refsOf(version, 'branch').some(({ name, isHead }) => isHead && name === version.mainBranch);
  const places = version.live.map(({ kind, name }) => `${kind === 'release' ? 'released' : 'deployed'} in ${name}`);
  return [...(isHead ? ['latest from main branch'] : []), ...new Set(places.sort())].join(', ');
}
