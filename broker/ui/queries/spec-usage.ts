import type { Change, Usage } from '../../../contracts/findings.js';
import { groupBy } from '../../../contracts/group-by.js';
import type { Db } from '../../db/tables.js';
import type { Contract, Spec, Use, Version } from '../../gate/evidence.js';
import { nameOf } from '../../gate/explain.js';
import type { Analysis, Analyst } from '../../specs/analyst.js';
import { loadVersions } from '../../versions/details.js';
import { publicationsOf } from './publications.js';

export interface LiveContract {
  readonly consumer: Version;
  readonly contract: Contract;
}

/** Things of a spec with who uses each. With a problem, one that shows no use may be used all the same. */
export interface Used<Thing> {
  readonly things: readonly (Thing & { readonly uses: readonly Use[] })[];
  readonly problems: readonly string[];
}

/** The contracts that consumers which are live in any environment have with a provider. */
export async function liveContracts(db: Db, providerId: number): Promise<LiveContract[]> {
  const live = await db
    .selectFrom('integrations as i')
    .innerJoin('deployments as d', 'd.pacticipant_id', 'i.consumer_id')
    .where('i.provider_id', '=', providerId)
    .where('d.ended_at', 'is', null)
    .select('d.version_id')
    .execute();
  const versions = await loadVersions(
    db,
    live.map((row) => row.version_id),
  );
  return (await publicationsOf(db, [...versions.keys()], providerId)).flatMap((contract) => {
    const consumer = versions.get(contract.versionId);
    return consumer ? { consumer, contract } : [];
  });
}

export async function usedLocations(
  analyst: Analyst,
  spec: Spec,
  contracts: readonly LiveContract[],
): Promise<Used<{ location: string }>> {
  const [locations] = await analyst.locations([{ spec }]);
  if (locations === undefined || 'problem' in locations) return { things: [], problems: [locations?.problem ?? ''] };
  const usages = await analyst.locationUsages(contracts.map((each) => ({ ...each, spec })));
  return withUses(
    locations.result.map((location) => ({ location })),
    ({ location }) => location,
    usages,
  );
}

export async function usedChanges(
  analyst: Analyst,
  before: Spec,
  after: Spec,
  contracts: readonly LiveContract[],
): Promise<Used<Change>> {
  if (before.hash === after.hash) return { things: [], problems: [] };
  const [diff] = await analyst.diffs([{ before, after }]);
  if (diff === undefined || 'problem' in diff) return { things: [], problems: [diff?.problem ?? ''] };
  const changes = diff.result.filter(({ severity }) => severity !== 'safe');
  const usages =
    changes.length === 0 ? [] : await analyst.usages(contracts.map((each) => ({ ...each, before, after, changes })));
  return withUses(diff.result, ({ id }) => id, usages);
}

function withUses<Thing>(
  things: readonly Thing[],
  keyOf: (thing: Thing) => string,
  usages: readonly (LiveContract & Analysis<Usage>)[],
): Used<Thing> {
  const entries = usages.flatMap(({ consumer, ...usage }) =>
    'result' in usage
      ? Object.entries(usage.result).map(([key, interactions]) => ({ key, consumer, interactions }))
      : [],
  );
  const byKey = groupBy(entries, ({ key }) => key);
  const usesOf = (thing: Thing): Use[] =>
    [...groupBy(byKey.get(keyOf(thing)) ?? [], ({ consumer }) => consumer)].map(([consumer, own]) => ({
      consumer,
      interactions: own.flatMap(({ interactions }) => interactions),
    }));
  return {
    things: things.map((thing) => ({ ...thing, uses: usesOf(thing) })),
    problems: usages.flatMap((usage) =>
      'problem' in usage ? `What ${nameOf(usage.consumer)} uses is not known. ${usage.problem}` : [],
    ),
  };
}
