import { parseMediaType } from '../../pact/media-type.js';
import type { Content, Encoding, MediaType, Schema } from '../model.js';
import { ANYTHING } from '../read/schemas.js';
import { comparePresence, quote, type Difference } from './difference.js';
import { pairMediaTypes } from './media-type-pairs.js';
import type { Site } from './report.js';
import { under } from './schemas/comparison.js';
import { fieldSchema } from './schemas/field-schemas.js';
import { shapesOf } from './schemas/shapes.js';
import { partOf, type Scope } from './scope.js';
import { compareSerialization } from './serialization.js';
import { mapPair, roles, type Pair, type Side } from './side.js';
import type { Part } from './target.js';
import { isSameContent } from './unchanged.js';

const USUAL_ENCODING: Encoding = { style: 'form', explode: true, contentType: undefined };

export function compareRequestBodies(scope: Scope): void {
  const { before, after } = mapPair(scope, ({ requestBody }) => requestBody);
  const site = partOf(scope, 'body', { kind: 'request-body' }, { subject: 'request body' });
  scope.report.sided(site, scope.side, comparePresence({ before, after }));
  if (!before || !after) return;
  const body = {
    key: 'body',
    name: 'request',
    partFor: (mediaType: string): Part => ({ kind: 'request-body', mediaType }),
  };
  compareContent({ before: before.content, after: after.content }, body, scope.side, scope);
}

interface Body {
  readonly key: string;
  /** `request`, `response` or `404 response`. */
  readonly name: string;
  readonly partFor: (mediaType: string) => Part;
}

export function compareContent(content: Pair<Content>, body: Body, side: Side, scope: Scope): void {
  const { report } = scope;
  if (isSameContent(content.before, content.after, report.same)) return;
  const siteOf = (type: string, qualifier?: string, newType = type): Site =>
    partOf(scope, `${body.key} ${type}${newType === type ? '' : ` ${newType}`}`, body.partFor(type), {
      subject: `${body.name} body`,
      fieldSubject: `${body.name} field`,
      qualifier,
    });
  const { pairs, removed, added } = pairMediaTypes(content, side);
  for (const type of removed) {
    const text = `is no longer ${side === 'request' ? 'accepted' : 'sent'} as ${quote(type)}`;
    report.sided(siteOf(type), side, [{ rule: 'media-type-removed', text }]);
  }
  for (const { types, media, isSpecialized } of pairs) {
    const site = siteOf(types.before, pairs.length > 1 ? types.after : undefined, types.after);
    if (isSpecialized) report.plain(site, 'media-type-specialized', `is now sent as ${quote(types.after)}`);
    const { essence, format } = parseMediaType(types.before);
    const schemas = mapPair(media, ({ schema }) => (format === 'binary' && isFile(schema) ? ANYTHING : schema));
    report.schemas(site, side, schemas, format === 'form' || format === 'xml' || essence === 'text/plain');
    report.sided(site, side, compareEncodings(media, roles(side, schemas).giver));
  }
  for (const type of added)
    report.sided(siteOf(type), side, [{ rule: 'media-type-added', text: `may now be ${quote(type)}` }]);
}

/** OpenAPI 3.1 says the same with no schema at all. */
const isFile = ({ types, format, name, examples, ...others }: Schema): boolean =>
  types?.join() === 'string' && format === 'binary' && Object.keys(others).length === 0;

function compareEncodings(media: Pair<MediaType>, sent: Schema): Difference[] {
  const names = new Set([...media.before.encoding.keys(), ...media.after.encoding.keys()]);
  const shapes = names.size > 0 ? shapesOf(sent) : [];
  return [...names].flatMap((name) => {
    const field = shapes === 'too-many' ? ANYTHING : { anyOf: shapes.map((shape) => fieldSchema(shape, name)) };
    const isInBoth = [media.before, media.after].every(({ schema }) => schema.properties?.has(name) ?? true);
    const encodings = mapPair(media, ({ encoding }) => encoding.get(name) ?? USUAL_ENCODING);
    const areTyped = encodings.before.contentType !== undefined && encodings.after.contentType !== undefined;
    const written = mapPair(encodings, (encoding) => ({
      ...encoding,
      mediaType: areTyped ? encoding.contentType : undefined,
    }));
    return isInBoth ? under({ kind: 'field', name }, compareSerialization(written, field)) : [];
  });
}
