import type { JsonType, Schema } from '../model.js';

/** The schema and those that always hold with it, or with `branches` also those that may. */
export function partsOf(schema: Schema, branches = false): Schema[] {
  const parts = new Set([schema]);
  for (const { allOf = [], anyOf = [], oneOf = [], then, else: otherwise } of parts) {
    for (const part of branches ? [...allOf, ...anyOf, ...oneOf, then, otherwise] : allOf) if (part) parts.add(part);
  }
  return [...parts];
}

/** The types that the schema names or implies. Empty when it speaks of none. */
export function typesOf(schema: Schema): Set<JsonType> {
  return new Set(
    partsOf(schema, true).flatMap(({ types, items, properties }): readonly JsonType[] => {
      return types ?? (items ? ['array'] : properties ? ['object'] : []);
    }),
  );
}

export function propertyNamesOf(schema: Schema): string[] {
  return partsOf(schema, true).flatMap(({ properties }) => [...(properties?.keys() ?? [])]);
}

/** What a property or an item may be, in any branch. It guides the reading of text, and decides nothing. */
export function childOf(schema: Schema, step: string | number): Schema {
  const anyOf = partsOf(schema, true).flatMap((part) =>
    typeof step === 'number'
      ? (part.prefixItems?.[step] ?? part.items ?? [])
      : (part.properties?.get(step) ?? part.additionalProperties ?? []),
  );
  return anyOf.length > 1 ? { anyOf } : (anyOf[0] ?? {});
}

type Flag = 'readOnly' | 'writeOnly' | 'deprecated';

export function hasFlag(schema: Schema, property: string, flag: Flag): boolean {
  return partsOf(schema).some(({ properties }) => {
    const declared = properties?.get(property);
    return declared !== undefined && isFlagged(declared, flag);
  });
}

/** A flag also shows through `allOf`, and through a union that only adds null. */
export function isFlagged(schema: Schema, flag: Flag): boolean {
  if (!(schema.allOf ?? schema.anyOf ?? schema.oneOf)) return schema[flag] === true;
  const parts = new Set([schema]);
  for (const { allOf = [], anyOf, oneOf } of parts) {
    const branches = (anyOf ?? oneOf ?? []).filter(({ types }) => types?.join() !== 'null');
    for (const part of branches.length === 1 ? [...allOf, ...branches] : allOf) parts.add(part);
  }
  return [...parts].some((part) => part[flag]);
}

/** The branches that a discriminator's value may stand for: by its mapping, by name, or else by their own `enum`. */
export function branchesFor(tag: string, { discriminator }: Schema, branches: readonly Schema[]): readonly Schema[] {
  if (!discriminator) return branches;
  const { mapping, propertyName } = discriminator;
  const isTarget = (part: Schema): boolean => (mapping.has(tag) ? part === mapping.get(tag) : part.name === tag);
  const exact = branches.filter(isTarget);
  const chosen = exact.length > 0 ? exact : branches.filter((branch) => partsOf(branch, true).some(isTarget));
  if (chosen.length > 0) return chosen;
  return branches.filter(
    (branch) => branch.name === undefined || partsOf(childOf(branch, propertyName), true).some((part) => part.enum),
  );
}
