import type { Pair } from '../side.js';
import { compareBounds } from './bounds.js';
import type { Context, Outcome } from './comparison.js';
import { compareContains, compareDependents, compareEvaluation, compareIfs, compareInside, compareNots } from './conditions.js';
import { compareEnums, compareKnownValues } from './enums.js';
import { compareFields } from './fields.js';
import { compareItems } from './items.js';
import { compareFormats, compareMultiples, comparePatterns } from './scalars.js';
import type { Kind, Shape } from './shapes.js';

/** Compares the keywords that apply to one family of values. */
export function compareShapes(shapes: Pair<Shape>, kinds: readonly Kind[], context: Context): Outcome[] {
  return [
    ...compareEnums(shapes, kinds),
    ...compareKnownValues(shapes),
    ...compareFamily(shapes, kinds, context),
    ...compareNots(shapes, context),
    ...compareIfs(shapes, context),
  ];
}

function compareFamily(shapes: Pair<Shape>, [kind]: readonly Kind[], context: Context): Outcome[] {
  switch (kind) {
    case 'object':
      return [
        ...compareFields(shapes, context),
        ...compareBounds(shapes, kind, context.side),
        ...compareDependents(shapes),
        ...compareInside(shapes, 'propertyNames'),
        ...compareEvaluation(shapes, 'unevaluatedProperties', context),
      ];
    case 'array':
      return [
        ...compareItems(shapes),
        ...compareBounds(shapes, kind, context.side),
        ...compareContains(shapes, context),
        ...compareEvaluation(shapes, 'unevaluatedItems', context),
      ];
    case 'string':
      return [
        ...compareBounds(shapes, kind, context.side),
        ...comparePatterns(shapes),
        ...compareFormats(shapes, kind),
        ...compareInside(shapes, 'contentSchema'),
      ];
    case 'integer':
    case 'fraction':
      return [...compareBounds(shapes, 'number', context.side), ...compareMultiples(shapes), ...compareFormats(shapes, 'number')];
    default:
      return [];
  }
}
