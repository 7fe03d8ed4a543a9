import { canonicalJson, type JsonObject } from '../../contracts/json.js';
import { generateRequest, withStateGeneratorsOnly } from '../../contracts/pact/generators/generate.js';
import { matchRequest } from '../../contracts/pact/matching/match.js';
import type { HttpInteraction, Mismatch, ProviderState } from '../../contracts/pact/model.js';
import { NOTHING } from '../../contracts/pact/reading/rules.js';
import type { WireRequest } from '../../contracts/pact/wire.js';

/** An interaction, held against a request. */
export interface Candidate {
  readonly interaction: HttpInteraction;
  readonly mismatches: readonly Mismatch[];
  /** Those that it needs and that are not set up. */
  readonly missingStates: readonly string[];
  readonly stateValues: JsonObject;
}

type Active = readonly ProviderState[] | undefined;

export function candidateFor(interaction: HttpInteraction, actual: WireRequest, active: Active): Candidate {
  const { request, providerStates } = interaction;
  const stateValues = Object.fromEntries(
    [...providerStates, ...(active ?? [])].flatMap(({ params }) => Object.entries(params)),
  );
  const missingStates = providerStates
    .map(({ name }) => name)
    .filter((name) => active !== undefined && !active.some((state) => state.name === name));
  const asWritten = matchRequest(request, actual);
  if (asWritten.length === 0 || request.generators === NOTHING)
    return { interaction, mismatches: asWritten, missingStates, stateValues };
  const inState = generateRequest(withStateGeneratorsOnly(request), {
    stateValues,
    now: new Date(),
    random: Math.random,
  });
  return { interaction, mismatches: matchRequest(inState, actual), missingStates, stateValues };
}

/** Among those that match, the one with the most merit, and of equals the first. */
export function bestOf(candidates: readonly Candidate[], actual: WireRequest, active: Active): Candidate | undefined {
  const matching = candidates.filter(({ mismatches, missingStates }) => mismatches.length + missingStates.length === 0);
  if (matching.length < 2) return matching[0];
  const ranked = matching.map((candidate) => ({ candidate, merits: meritsOf(candidate.interaction, actual, active) }));
  ranked.sort((a, b) => b.merits.map((merit, at) => merit - (a.merits[at] ?? 0)).find((lead) => lead !== 0) ?? 0);
  return ranked[0]?.candidate;
}

/** In order of weight. */
function meritsOf(
  { providerStates, request, response }: HttpInteraction,
  actual: WireRequest,
  active: Active = [],
): number[] {
  const isNeeded = (state: ProviderState): boolean => providerStates.some(({ name }) => name === state.name);
  const hasSameParams = (state: ProviderState): boolean =>
    providerStates.some(
      ({ name, params }) => name === state.name && canonicalJson(params) === canonicalJson(state.params),
    );
  const isItsOwnExample = matchRequest({ ...request, rules: NOTHING }, actual).length === 0;
  return [
    active.filter(isNeeded).length,
    active.filter(hasSameParams).length,
    active.findLastIndex(isNeeded),
    request.headers.size + Number(request.body !== undefined),
    Number(isItsOwnExample),
    Number(response.status < 400),
  ];
}
