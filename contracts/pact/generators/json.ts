import { isJsonObject, type Json, type JsonObject } from '../../json.js';
import type { Generator, Step } from '../model.js';
import { readGenerators } from '../reading/rules.js';

/** The value to put in place of an example. Undefined keeps the example. */
export type Generate = (definition: JsonObject, example: Json) => Json | undefined;

/** A copy of the value with each generator applied wherever its selector finds something. */
export function generateInJson(value: Json, generators: readonly Generator[], generate: Generate): Json {
  return generators.reduce(
    (current, { selector, definition }) =>
      replaceAt(current, selector, (example) => {
        if (definition.type === 'ArrayContains') return generateInVariants(example, definition, generate);
        const generated = generate(definition, example);
        return generated === undefined ? example : generated;
      }),
    value,
  );
}

function generateInVariants(example: Json, { variants }: JsonObject, generate: Generate): Json {
  const generators = [variants]
    .flat()
    .filter(isJsonObject)
    .flatMap((variant, position) =>
      readGenerators({ body: variant.generators }).body.map(({ selector, definition }) => ({
        selector: [typeof variant.index === 'number' ? variant.index : position, ...selector],
        definition,
      })),
    );
  return generateInJson(example, generators, generate);
}

function replaceAt(value: Json, [step, ...rest]: readonly Step[], replace: (example: Json) => Json): Json {
  if (step === undefined) return replace(value);
  const visit = (member: Json, key: string | number): Json =>
    step === null || String(step) === String(key) ? replaceAt(member, rest, replace) : member;
  if (Array.isArray(value)) return value.map(visit);
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, member = null]) => [key, visit(member, key)]));
}
