import type { SpecKind } from '../../contracts/findings.js';
import { groupBy } from '../../contracts/group-by.js';
import type { Db } from '../db/tables.js';
import type { Comparison, Contract, Version } from '../gate/evidence.js';
import { evidenceFor } from '../gate/survey.js';
import type { Call } from '../http/route.js';
import { survey } from '../matrix/survey.js';
import { loadVersions } from '../versions/details.js';
import type { Message, OutboxEvent } from './message.js';
import { branchOf, placeholdersOf } from './placeholders.js';
import { subscribersTo } from './subscribers.js';

type Asker = Pick<Call, 'db' | 'analyst' | 'links' | 'log'>;

/** A breaking change that a live consumer version uses. */
interface Hit {
  readonly consumer: Version;
  readonly contracts: readonly Contract[];
  readonly text: string;
}

const MAX_LINES = 50;

/** One for each live consumer version that a new spec would break. A policy or an approval does not spare it. */
export async function breakingMessages(asker: Asker, event: OutboxEvent): Promise<Message[]> {
  const { db, links } = asker;
  const { provider_version_id: versionId, spec_kind: kind } = event;
  if (versionId === null || kind === null) return [];
  const candidate = (await loadVersions(db, [versionId])).get(versionId);
  if (candidate === undefined || (await isOldNews(db, candidate, kind))) return [];

  const hits: Hit[] = [];
  for (const environment of await environmentsOf(db, candidate))
    hits.push(...(await hitsIn(asker, candidate, kind, environment)));
  const provider = { id: candidate.pacticipantId, name: candidate.pacticipant };
  const occasions = [...groupBy(hits, ({ consumer }) => consumer.id).values()].map((own) => ({
    names: [event.event_name],
    providerId: provider.id,
    consumerId: own[0].consumer.pacticipantId,
    own,
  }));
  const told = (await subscribersTo(db, occasions)).filter(({ webhookId }) => webhookId === event.webhook_id);
  return Promise.all(
    told.map(async ({ occasion: { own } }) => {
      const [{ consumer: consumerVersion, contracts }] = own;
      const pact = contracts.find((contract) => contract.kind === 'pact');
      const subject = { consumerVersion, provider, pactHash: pact?.hash, providerVersion: candidate };
      const lines = [...new Set(own.map(({ text }) => text))];
      const rest = lines.length > MAX_LINES ? [`and ${lines.length - MAX_LINES} more`] : [];
      const placeholders = {
        ...(await placeholdersOf(db, links, subject)),
        buildUrl: candidate.buildUrl ?? undefined,
        breakingChanges: [...lines.slice(0, MAX_LINES), ...rest].join('\n'),
      };
      return { contractId: pact?.id ?? null, consumerVersionId: consumerVersion.id, placeholders };
    }),
  );
}

/** Every commit publishes its spec again, and consumers need to hear of it once for each branch. */
async function isOldNews(db: Db, candidate: Version, kind: SpecKind): Promise<boolean> {
  const branch = branchOf(candidate);
  const previous = await db
    .selectFrom('spec_publications as s')
    .select('s.hash')
    .where((eb) => eb.and({ 's.provider_id': candidate.pacticipantId, 's.kind': kind }))
    .where('s.version_id', '<', candidate.id)
    .where(({ exists, not, selectFrom }) => {
      const places = selectFrom('ref_versions as r')
        .select('r.name')
        .whereRef('r.version_id', '=', 's.version_id')
        .where('r.kind', '=', 'branch');
      return branch === undefined ? not(exists(places)) : exists(places.where('r.name', '=', branch));
    })
    .orderBy('s.version_id', 'desc')
    .limit(1)
    .executeTakeFirst();
  return candidate.specs.some(({ hash }) => hash === previous?.hash);
}

async function environmentsOf(db: Db, { pacticipantId }: Version): Promise<Set<string>> {
  const live = await db
    .selectFrom('deployments as d')
    .innerJoin('environments as e', 'e.id', 'd.environment_id')
    .select('e.name')
    .where('d.pacticipant_id', '=', pacticipantId)
    .where('d.ended_at', 'is', null)
    .execute();
  return new Set(live.map(({ name }) => name).sort());
}

async function hitsIn(asker: Asker, candidate: Version, kind: SpecKind, environment: string): Promise<Hit[]> {
  const selector = { pacticipant: candidate.pacticipant, version: candidate.number };
  const surveyed = await survey(asker, [selector], { environment });
  const { pairs, comparisons } = evidenceFor(surveyed, surveyed.named);
  const results = comparisons.filter(({ spec }) => spec.kind === kind).map(({ result }) => result);
  for (const problem of results.flatMap(problemsIn))
    asker.log.warn({ ...selector, environment, problem }, 'not every consumer that a spec would break may be told');
  return results
    .flatMap((result) => (result.kind === 'compared' ? result.changes : []))
    .filter(({ severity }) => severity === 'breaking')
    .flatMap(({ location, message, usedBy }) =>
      usedBy.map(({ consumer }) => ({
        consumer,
        contracts: pairs
          .filter((pair) => pair.consumer.id === consumer.id && pair.provider?.id === candidate.id)
          .map(({ contract }) => contract),
        text: `${location}: ${message}`,
      })),
    );
}

function problemsIn(result: Comparison['result']): string[] {
  if (result.kind === 'compared') return result.unread.map(({ problem }) => problem);
  return result.kind === 'failed' ? [result.problem] : [];
}
