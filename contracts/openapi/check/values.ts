import { isJsonObject, type Json } from '../../json.js';
import { writeSelector } from '../../pact/selector.js';
import type { Schema } from '../model.js';
import { Evaluation, type Reading } from './evaluation.js';
import { deprecation, fault, gap, type CheckRuleId, type Finding } from './finding.js';
import { Place, type Steps, type Verdict } from './verdict.js';

export interface ValueContext {
  readonly reading: Reading;
  readonly rule: CheckRuleId;
  /** Where the value is, such as `response.body`. */
  readonly path: string;
  readonly isSampleAt?: (steps: Steps) => boolean;
}

const plainCopy: (text: string) => Json = JSON.parse;

export function fits(schema: Schema, value: Json): boolean {
  return new Evaluation('request').of(schema, new Place(value)).isValid;
}

export function checkValue(schema: Schema, value: Json, { reading, rule, path, isSampleAt }: ValueContext): Finding[] {
  // ajv knows only JavaScript's numbers, where a pact keeps their spelling.
  const root = new Place(plainCopy(JSON.stringify(value)), isSampleAt);
  const verdict = new Evaluation(reading).of(schema, root);
  const pathOf = ({ steps }: Place): string => path + writeSelector(steps).slice(1);
  const faults = new Map(
    [...verdict.violations].map(({ place, message }) => [pathOf(place) + message, fault(rule, pathOf(place), message)]),
  );
  const unknown = reading === 'expectation' ? [...unknownFields(root, verdict)] : [];
  const faulty = new Set([...verdict.violations].map(({ place }) => place));
  return [
    ...faults.values(),
    ...unknown.flatMap(([place, isAllowed]) => {
      if (faulty.has(place)) return [];
      return isAllowed
        ? gap(pathOf(place), 'is allowed, but the document does not say what it holds')
        : fault(rule, pathOf(place), 'is expected, but the document does not declare it');
    }),
    ...[...(verdict.notes.get('unreadable-pattern') ?? [])].map((place) =>
      gap(pathOf(place), 'has a pattern that is not a JavaScript regular expression'),
    ),
    ...[...(verdict.notes.get('deprecated') ?? [])].map((place) =>
      deprecation(pathOf(place).replace(/\[\d+\]/g, '[]')),
    ),
  ];
}

/** A consumer can rely only on a field that some part of the schema declares, though JSON Schema allows any other. */
function* unknownFields(place: Place, verdict: Verdict): Generator<[Place, isAllowed: boolean]> {
  const { value } = place;
  const isFreeMapValue = verdict.has(place, 'in-map') && !verdict.has(place, 'described');
  if (Array.isArray(value)) {
    for (const index of value.keys()) {
      if (!isFreeMapValue || verdict.wasEvaluated(place.at(index))) yield* unknownFields(place.at(index), verdict);
    }
  } else if (isJsonObject(value)) {
    for (const child of Object.keys(value).map((name) => place.at(name))) {
      if (verdict.has(child, 'declared') || verdict.has(child, 'in-map')) yield* unknownFields(child, verdict);
      else if (verdict.has(child, 'tolerated')) yield [child, true];
      else if (!isFreeMapValue) yield [child, !verdict.has(place, 'described')];
    }
  }
}
