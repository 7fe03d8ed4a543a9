import { groupBy, uniqueBy } from '../../contracts/group-by.js';
import { listed, numberIn } from '../db/json.js';
import type { Db } from '../db/tables.js';
import type { Version } from '../gate/evidence.js';
import type { Links } from '../http/links.js';
import { nameIn } from '../http/query.js';
import { hal, route, type Route } from '../http/route.js';
import { requirePacticipant, type Pacticipant } from '../pacticipants/queries.js';
import { writeMetadata } from '../pacts/metadata.js';
import { newestResultId } from '../verifications/queries.js';
import { loadVersions } from '../versions/details.js';
import { resolveSelector } from '../versions/selectors.js';
import { findCandidates } from './candidates.js';
import { hasPact, type Choice } from './choose.js';

export interface OwedVerification {
  readonly providerVersion: Version;
  /** The newest consumer version that is waiting for it. */
  readonly pact: Choice;
}

/** The provider's live versions and the head of its main branch, newest first. */
export async function versionsThatOwe(db: Db, provider: Pacticipant): Promise<Version[]> {
  const live = await db
    .selectFrom('deployments')
    .select('version_id')
    .where('pacticipant_id', '=', provider.id)
    .where('ended_at', 'is', null)
    .execute();
  const head = await resolveSelector(db, { pacticipant: provider.name, mainBranch: true });
  const ids = [...head, ...live.map((row) => row.version_id)].sort((a, b) => b - a);
  return [...(await loadVersions(db, ids)).values()];
}

/** For each of `versionsThatOwe`, the pacts at branch heads or live that it has no result for. */
export async function owedBy(db: Db, provider: Pacticipant): Promise<OwedVerification[]> {
  const versions = await versionsThatOwe(db, provider);
  const selectors = [{ kind: 'live', as: ['deployment', 'release'] }] as const;
  const candidates = await findCandidates(db, provider.name, {
    selectors,
    pending: false,
    wip: true,
    providerRefs: undefined,
  });
  const waiting = candidates.filter(hasPact).filter(({ source }) => source !== 'tag');
  const pacts = uniqueBy(
    waiting.sort((a, b) => b.versionId - a.versionId),
    ({ contractId }) => contractId,
  );
  const pairs = db
    .selectFrom(
      listed(
        versions.map(({ id }) => ({ id })),
        'version',
      ),
    )
    .crossJoin(
      listed(
        pacts.map(({ contractId }) => ({ contractId })),
        'pact',
      ),
    )
    .select([numberIn('version', 'id').as('versionId'), numberIn('pact', 'contractId').as('contractId')]);
  const missing = await db
    .selectFrom(pairs.as('pair'))
    .selectAll()
    .where(newestResultId(db, 'pair.contractId', 'pair.versionId'), 'is', null)
    .execute();
  const byVersion = groupBy(missing, ({ versionId }) => versionId);
  return versions.flatMap((providerVersion) => {
    const owed = new Set(byVersion.get(providerVersion.id)?.map(({ contractId }) => contractId));
    return pacts.filter(({ contractId }) => owed.has(contractId)).map((pact) => ({ providerVersion, pact }));
  });
}

export function owedPactUrl(links: Links, { providerVersion, pact }: OwedVerification): string {
  return links.pactContent(
    providerVersion.pacticipant,
    pact.consumer,
    pact.hash,
    writeMetadata({ consumerVersions: [pact.version] }),
  );
}

export const owedRoute: Route = route('GET', '/pacts/provider/:provider/owed-verifications', {
  summary: 'List the results that live versions and the main branch lack, or only those of `providerVersion`',
  async handle({ db, links, query, param }) {
    const only = nameIn(query, 'providerVersion');
    const owed = await owedBy(db, await requirePacticipant(db, param('provider')));
    return hal({
      owed: owed
        .filter(({ providerVersion: { number } }) => number === (only ?? number))
        .map((each) => ({
          providerVersion: each.providerVersion.number,
          environments: [...new Set(each.providerVersion.live.map(({ name }) => name))].sort(),
          consumer: each.pact.consumer,
          consumerVersion: each.pact.version,
          pactUrl: owedPactUrl(links, each),
        })),
    });
  },
});
