import { groupBy } from '../../../contracts/group-by.js';
import type { Db } from '../../db/tables.js';
import { listEnvironments, type Environment } from '../../environments/queries.js';
import type { Pair } from '../../gate/evidence.js';
import type { Asker } from '../../matrix/survey.js';
import { rankOf, stateOfPair, worstPairsFirst, worstState, type State } from '../state.js';
import { pairsAmong } from './pairs.js';

/** Versions that run together: the heads of the main branches, or what is live in an environment. */
export interface Place {
  readonly name: string;
  readonly environment?: Environment;
  readonly versions: readonly { readonly id: number; readonly pacticipantId: number }[];
}

export interface Standing {
  readonly consumer: string;
  readonly provider: string;
  /** For each place, worst first. */
  readonly pairs: readonly (readonly Pair[])[];
  readonly state: State;
}

export interface Standings {
  readonly places: readonly Place[];
  readonly rows: readonly Standing[];
}

/** A pacticipant that has no main branch is stood for by its newest version. */
export async function mainBranches(db: Db): Promise<Place> {
  const rows = await db
    .selectFrom('pacticipants as p')
    .select(({ selectFrom }) => [
      'p.id as pacticipantId',
      'p.main_branch',
      selectFrom('ref_versions as r')
        .select('r.version_id')
        .whereRef('r.pacticipant_id', '=', 'p.id')
        .where('r.kind', '=', 'branch')
        .whereRef('r.name', '=', 'p.main_branch')
        .orderBy('r.version_id', 'desc')
        .limit(1)
        .as('head'),
      selectFrom('versions as v')
        .select('v.id')
        .whereRef('v.pacticipant_id', '=', 'p.id')
        .orderBy('v.id', 'desc')
        .limit(1)
        .as('newest'),
    ])
    .execute();
  const versions = rows.flatMap(({ pacticipantId, main_branch: branch, head, newest }) => {
    const id = branch === null ? newest : head;
    return id === null ? [] : { id, pacticipantId };
  });
  const standsIn = rows.some(({ main_branch: branch, newest }) => branch === null && newest !== null);
  return { name: standsIn ? 'Main branch or newest' : 'Main branch', versions };
}

/** Production first. */
export async function environmentPlaces(db: Db): Promise<(Place & { environment: Environment })[]> {
  const environments = await listEnvironments(db);
  const live = await db
    .selectFrom('pacticipants as p')
    .innerJoin('deployments as d', 'd.pacticipant_id', 'p.id')
    .where('d.ended_at', 'is', null)
    .select(['d.environment_id', 'd.version_id as id', 'p.id as pacticipantId'])
    .distinct()
    .execute();
  const byEnvironment = groupBy(live, (row) => row.environment_id);
  return environments
    .sort((a, b) => b.production - a.production)
    .map((environment) => ({ name: environment.name, environment, versions: byEnvironment.get(environment.id) ?? [] }));
}

/** The main branch, and then each environment in which something is live. */
export async function placesInUse(db: Db): Promise<Place[]> {
  return [await mainBranches(db), ...(await environmentPlaces(db)).filter(({ versions }) => versions.length > 0)];
}

export const pairsIn = (asker: Asker, { versions }: Pick<Place, 'versions'>): Promise<Pair[]> =>
  pairsAmong(
    asker,
    versions.map(({ id }) => id),
  );

/** Every integration, or those of one pacticipant, with failures first. */
export async function standingsIn(asker: Asker, places: readonly Place[], pacticipantId?: number): Promise<Standings> {
  const all = asker.db
    .selectFrom('integrations as i')
    .innerJoin('pacticipants as provider', 'provider.id', 'i.provider_id')
    .innerJoin('pacticipants as consumer', 'consumer.id', 'i.consumer_id')
    .select(['consumer.name as consumer', 'provider.name as provider', 'i.consumer_id', 'i.provider_id'])
    .orderBy('consumer.name')
    .orderBy('provider.name');
  const integrations = await (
    pacticipantId === undefined
      ? all
      : all.where((eb) => eb.or({ 'i.provider_id': pacticipantId, 'i.consumer_id': pacticipantId }))
  ).execute();
  const involved = new Set(integrations.flatMap((each) => [each.consumer_id, each.provider_id]));
  const byPlace: Map<string, Pair[]>[] = [];
  // One after another, so that a page never holds all the connections that pipelines need.
  for (const { versions } of places) {
    const pairs = await pairsIn(asker, { versions: versions.filter((each) => involved.has(each.pacticipantId)) });
    byPlace.push(groupBy(worstPairsFirst(pairs), (pair) => `${pair.consumer.pacticipant}\n${pair.providerName}`));
  }
  const rows = integrations.map(({ consumer, provider }) => {
    const pairs = byPlace.map((place) => place.get(`${consumer}\n${provider}`) ?? []);
    return { consumer, provider, pairs, state: worstState(pairs.flat().map(stateOfPair)) };
  });
  return { places, rows: rows.sort((a, b) => rankOf(a.state) - rankOf(b.state)) };
}
