import { isJsonObject, type Json } from '../../contracts/json.js';
import { childOf, partsOf } from '../../contracts/openapi/check/shape.js';
import { fits } from '../../contracts/openapi/check/values.js';
import type { Operation, Schema } from '../../contracts/openapi/model.js';
import type { Draft, Probe } from './model.js';
import { isOwnParameter, nameOf } from './valid-probes.js';

const MOST_FIELDS = 10;
const LONGEST_TEXT = 2000;

/** Each differs from a valid request in one place. Some may still be allowed, so the caller checks them. */
export function invalidProbes(operation: Operation, valid: Draft): Probe[] {
  const ofParameters = operation.parameters.filter(isOwnParameter).flatMap((parameter): Probe[] => {
    const others = [...valid.values].filter(([each]) => each !== parameter);
    const without = { label: `without ${nameOf(parameter)}`, draft: { ...valid, values: new Map(others) } };
    return [
      ...(parameter.required && parameter.in !== 'path' ? [without] : []),
      ...wrongValuesFor(parameter.schema, []).map((value) => ({
        label: `with a wrong value for ${nameOf(parameter)}`,
        draft: { ...valid, values: new Map([...others, [parameter, value]]) },
      })),
    ];
  });
  return [...ofParameters, ...bodyProbes(operation, valid)];
}

function bodyProbes({ requestBody }: Operation, valid: Draft): Probe[] {
  const { body } = valid;
  const schema = body && requestBody?.content.get(body.mediaType)?.schema;
  if (!schema || !isJsonObject(body.value)) return [];
  const { mediaType, value: whole } = body;
  const withField = (label: string, name: string, member: Json | undefined): Probe => {
    const value = Object.fromEntries(
      Object.entries({ ...whole, [name]: member }).filter(([, each]) => each !== undefined),
    );
    return { label: `${label} the field "${name}"`, draft: { ...valid, body: { mediaType, value } } };
  };
  return Object.keys(whole)
    .slice(0, MOST_FIELDS)
    .flatMap((name) => [
      withField('without', name, undefined),
      ...wrongValuesFor(childOf(schema, name), [{ wrong: true }]).map((value) =>
        withField('with a wrong value for', name, value),
      ),
    ]);
}

/** One value at most: past a bound where there is one, and else of another type. No server reads the word as a number. */
function wrongValuesFor(schema: Schema, ofOtherTypes: readonly Json[]): Json[] {
  const pastBounds = partsOf(schema, true).flatMap(
    ({ minimum, maximum, exclusiveMinimum, exclusiveMaximum, maxLength }) => [
      maximum === undefined ? exclusiveMaximum : maximum + 1,
      minimum === undefined ? exclusiveMinimum : minimum - 1,
      maxLength !== undefined && maxLength < LONGEST_TEXT ? 'x'.repeat(maxLength + 1) : undefined,
    ],
  );
  const candidates = [...pastBounds.filter((value) => value !== undefined), 'not-valid', ...ofOtherTypes];
  return candidates.filter((value) => !fits(schema, value)).slice(0, 1);
}
