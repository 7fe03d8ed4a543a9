import type { Schema, Serialization } from '../model.js';
import type { Difference } from './difference.js';
import { kindsOf } from './schemas/shapes.js';
import { mapPair, type Pair } from './side.js';

type Written = Serialization & { readonly mediaType?: string | undefined };

/** A style counts only where it changes how the values that are sent are written. */
export function compareSerialization(pair: Pair<Written>, sent: Schema): Difference[] {
  const { before, after } = mapPair(
    pair,
    ({ style, explode, mediaType }) => mediaType ?? `${style}${explode ? ', exploded' : ''}`,
  );
  if (before === after) return [];
  const differs = kindsOf(sent).some((kind) => onWire(pair.before, kind) !== onWire(pair.after, kind));
  const detail = `from ${before} to ${after}`;
  return differs ? [{ rule: 'serialization-changed', text: `had its style changed ${detail}`, detail }] : [];
}

/** OpenAPI 3.1, section 4.8.12.4, has the table. */
function onWire({ style, explode, mediaType }: Written, kind: string): string {
  if (mediaType !== undefined) return mediaType;
  if (kind === 'object') return style === 'deepObject' ? style : `${style} ${explode}`;
  if (kind !== 'array') return style === 'label' || style === 'matrix' ? style : 'plain';
  if (style === 'simple') return style;
  return explode && style.endsWith('Delimited') ? 'form true' : `${style} ${explode}`;
}
