import type { Schema } from '../../model.js';
import type { Pair } from '../side.js';
import { compareBounds } from './bounds.js';
import type { Context, Outcome } from './comparison.js';
import {
  compareContains,
  compareDependents,
  compareEvaluation,
  compareIfs,
  compareInside,
  compareNots,
} from './conditions.js';
import { compareEnums, compareKnownValues } from './enums.js';
import { compareFields } from './fields.js';
import { compareItems } from './items.js';
import { compareFormats, compareMultiples, comparePatterns } from './scalars.js';
import type { Kind, Shape } from './shapes.js';
import { compareXml } from './xml.js';

/** Compares the keywords that apply to one family of values. */
export function compareShapes(shapes: Pair<Shape>, kinds: readonly Kind[], context: Context): Outcome[] {
  return [
    ...compareEnums(shapes, kinds),
    ...compareKnownValues(shapes),
    ...compareFamily(shapes, kinds, context),
    ...compareNots(shapes, context),
    ...compareIfs(shapes, context),
    ...(context.medium === 'xml' ? compareXml(shapes) : []),
  ];
}

/** The keywords by which a schema speaks of each family of values. */
const KEYWORDS = [
  ['object', ['properties', 'required', 'minProperties', 'maxProperties']],
  ['array', ['items', 'minItems', 'maxItems']],
  ['string', ['minLength', 'maxLength', 'pattern']],
  ['integer', ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum']],
] as const;

/**
 * A keyword that does not fit the type, such as `maximum` on an array, does nothing in a validator. Its author meant a
 * limit all the same, and the server may well enforce it, so it is compared unless the new document has tidied it away.
 */
export function compareMisplaced(
  { before: [before, ...others], after: [after, ...more] }: Pair<readonly Shape[]>,
  context: Context,
): Outcome[] {
  if (!before || !after || others.length + more.length > 0 || before.kinds.join() !== after.kinds.join()) return [];
  return KEYWORDS.flatMap(([kind, keywords]) => {
    const misplaces = (member: Schema): boolean =>
      member.types !== undefined &&
      !member.types.some((type) => type === kind || (type === 'number' && kind === 'integer')) &&
      keywords.some((keyword) => member[keyword] !== undefined);
    return after.members.some(misplaces) ? compareFamily({ before, after }, [kind], context) : [];
  });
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
        ...comparePatterns(shapes, context.side),
        ...compareFormats(shapes, kind),
        ...compareInside(shapes, 'contentSchema'),
      ];
    case 'integer':
    case 'fraction':
      return [
        ...compareBounds(shapes, 'number', context.side),
        ...compareMultiples(shapes),
        ...compareFormats(shapes, 'number'),
      ];
    default:
      return [];
  }
}
