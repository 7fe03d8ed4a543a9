import { distance } from 'fastest-levenshtein';
import { splitTarget } from '../../contracts/pact/matching/target.js';
import type { WireRequest } from '../../contracts/pact/wire.js';
import { jsonResponse, type Answer } from '../responder.js';
import type { Candidate } from './candidates.js';

/** Not 404, which a consumer may well expect, and would take for the provider's answer. */
const UNMATCHED = 501;

export function refuseWithNearest(candidates: readonly Candidate[], { method, target }: WireRequest): Answer {
  const [path] = splitTarget(target);
  const remoteness = ({ interaction, mismatches, missingStates }: Candidate): number =>
    mismatches.reduce((total, { part }) => {
      if (part === 'path')
        return total + 1000 + 100 * distance(path.slice(0, 500), interaction.request.path.slice(0, 500));
      return total + (part === 'method' ? 200 : 1);
    }, missingStates.length / 2);
  const { interaction, mismatches, missingStates } = candidates.reduce((best, next) =>
    remoteness(next) < remoteness(best) ? next : best,
  );
  const { description, providerStates } = interaction;
  const problems = [
    ...missingStates.map((name) => `It needs the provider state "${name}".`),
    ...mismatches.map(({ part, path: place, message }) => `${part === place ? part : `${part} ${place}`}: ${message}`),
  ];
  const nearest = {
    description,
    providerStates: providerStates.map(({ name }) => name),
    missingStates: [...missingStates],
    mismatches: mismatches.map((mismatch) => ({ ...mismatch })),
  };
  return {
    source: null,
    problems: [`The nearest interaction is "${description}".`, ...problems],
    respond: () => jsonResponse(UNMATCHED, { error: `No interaction matches ${method} ${path}.`, nearest }),
  };
}
