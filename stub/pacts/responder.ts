import { headerValues, percentDecode } from '../../contracts/pact/fields.js';
import { generateResponse } from '../../contracts/pact/generators/generate.js';
import { splitTarget } from '../../contracts/pact/matching/target.js';
import type { HttpInteraction, ProviderState } from '../../contracts/pact/model.js';
import { responseOnWire, type WireRequest } from '../../contracts/pact/wire.js';
import { seededRandom } from '../../contracts/random.js';
import type { ProviderStates } from '../provider-states.js';
import type { Responder } from '../responder.js';
import { bestOf, candidateFor } from './candidates.js';
import { refuseWithNearest } from './nearest.js';

const plainPath = (target: string): string => percentDecode(splitTarget(target)[0]);

export function pactResponder(
  interactions: readonly HttpInteraction[],
  states: ProviderStates,
  seed: string,
): Responder {
  let random = seededRandom(seed);
  const entries = interactions.map((interaction) => {
    const { path, rules, generators } = interaction.request;
    return { interaction, fixedPath: rules.path.length + generators.path.length === 0 ? plainPath(path) : undefined };
  });
  const statesFor = ({ headers }: WireRequest): readonly ProviderState[] | undefined =>
    headerValues(headers, 'x-provider-state')?.map((name) => ({ name: decodeName(name), params: {} })) ??
    states.current;
  const names = new Set(interactions.flatMap(({ providerStates }) => providerStates.map(({ name }) => name)));
  /** A browser sends only Latin-1 in a header, so any other name comes with percent-escapes. */
  const decodeName = (text: string): string => (names.has(text) ? text : percentDecode(text));

  return {
    find(request) {
      const [path, active] = [plainPath(request.target), statesFor(request)];
      const candidates = entries
        .filter(
          ({ interaction, fixedPath = path }) => interaction.request.method === request.method && fixedPath === path,
        )
        .map(({ interaction }) => candidateFor(interaction, request, active));
      const best = bestOf(candidates, request, active);
      if (!best) return undefined;
      const mockServerUrl = `http://${headerValues(request.headers, 'host')?.[0] ?? 'localhost'}`;
      const context = { stateValues: best.stateValues, mockServerUrl, now: new Date(), random };
      return {
        source: best.interaction.description,
        respond: () => responseOnWire(generateResponse(best.interaction.response, context)),
      };
    },
    refuse: (request) =>
      refuseWithNearest(
        interactions.map((each) => candidateFor(each, request, statesFor(request))),
        request,
      ),
    reset: () => (random = seededRandom(seed)),
  };
}
