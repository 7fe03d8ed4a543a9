import { parseMediaType, splitOutsideQuotes } from '../../pact/media-type.js';
import type { Encoding, MediaType, Schema } from '../model.js';
import { ANYTHING } from '../read/schemas.js';
import { quote, type Difference } from './difference.js';
import { coversEssence } from './media-type-pairs.js';
import { under } from './schemas/comparison.js';
import { fieldSchema } from './schemas/field-schemas.js';
import { conjuncts, kindsOf, shapesOf } from './schemas/shapes.js';
import { compareSerialization } from './serialization.js';
import { mapPair, roles, type Pair, type Side } from './side.js';

const USUAL_ENCODING: Encoding = { style: 'form', explode: true, contentType: undefined };

/** How the fields of a form are written. */
export function compareEncodings(media: Pair<MediaType>, side: Side): Difference[] {
  const names = new Set([...media.before.encoding.keys(), ...media.after.encoding.keys()]);
  const shapes = names.size > 0 ? shapesOf(roles(side, media).giver.schema) : [];
  return [...names].flatMap((name) => {
    if (![media.before, media.after].every(({ schema }) => schema.properties?.has(name) ?? true)) return [];
    const fields = shapes === 'too-many' ? [ANYTHING] : shapes.map((shape) => fieldSchema(shape, name));
    const encodings = mapPair(media, ({ encoding }) => encoding.get(name) ?? USUAL_ENCODING);
    return under({ kind: 'field', name }, [
      ...compareSerialization(encodings, { anyOf: fields }),
      ...compareContentTypes(encodings, fields[0] ?? ANYTHING, side),
    ]);
  });
}

function compareContentTypes(encodings: Pair<Encoding>, field: Schema, side: Side): Difference[] {
  const types = mapPair(encodings, ({ contentType }) => contentType ?? usualType(field));
  const { giver, taker } = roles(
    side,
    mapPair(types, (list) => splitOutsideQuotes(list, ',').map((type) => parseMediaType(type).essence)),
  );
  const isTaken = (type: string): boolean =>
    taker.some((range) => range === 'application/octet-stream' || coversEssence(range, type));
  if (giver.every(isTaken)) return [];
  const detail = `from ${quote(types.before)} to ${quote(types.after)}`;
  return [{ rule: 'serialization-changed', text: `had its content type changed ${detail}`, detail }];
}

/** OpenAPI 3.1, "Encoding Object". */
function usualType(field: Schema): string {
  const value = field.items ?? field;
  const kinds = kindsOf(value);
  const fileType = conjuncts([value]).find(({ contentMediaType }) => contentMediaType)?.contentMediaType;
  const isFile = conjuncts([value]).some(({ format, contentEncoding }) => format === 'binary' || contentEncoding);
  if (fileType !== undefined) return fileType;
  if (isFile || (kinds.includes('string') && kinds.includes('object'))) return 'application/octet-stream';
  return kinds.includes('object') ? 'application/json' : 'text/plain';
}
