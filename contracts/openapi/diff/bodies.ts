import { parseMediaType } from '../../pact/media-type.js';
import type { Content, Schema } from '../model.js';
import { ANYTHING } from '../read/schemas.js';
import { comparePresence, quote } from './difference.js';
import { compareEncodings } from './encodings.js';
import { pairMediaTypes } from './media-type-pairs.js';
import type { Site } from './report.js';
import { compareRootElements } from './schemas/xml.js';
import { partOf, type Scope } from './scope.js';
import { mapPair, type Pair, type Side } from './side.js';
import type { Part } from './target.js';
import { isSameContent } from './unchanged.js';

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
  /** `isOfType`: the change is to the media type itself. */
  readonly partFor: (mediaType: string, isOfType: boolean) => Part;
}

export function compareContent(content: Pair<Content>, body: Body, side: Side, scope: Scope): void {
  const { report } = scope;
  if (isSameContent(content.before, content.after, report.same)) return;
  const siteOf = (type: string, isOfType: boolean, qualifier?: string, newType = type): Site =>
    partOf(scope, `${body.key} ${type}${newType === type ? '' : ` ${newType}`}`, body.partFor(type, isOfType), {
      subject: `${body.name} body`,
      fieldSubject: `${body.name} field`,
      qualifier,
    });
  const { pairs, removed, added } = pairMediaTypes(content, side);
  for (const type of removed) {
    const text = `is no longer ${side === 'request' ? 'accepted' : 'sent'} as ${quote(type)}`;
    report.sided(siteOf(type, true), side, [{ rule: 'media-type-removed', text }]);
  }
  for (const { types, media, isSpecialized } of pairs) {
    const siteFor = (isOfType: boolean): Site =>
      siteOf(types.before, isOfType, pairs.length > 1 ? types.after : undefined, types.after);
    if (isSpecialized) report.plain(siteFor(true), 'media-type-specialized', `is now sent as ${quote(types.after)}`);
    const { essence, format } = parseMediaType(types.before);
    const schemas = mapPair(media, ({ schema }) => (format === 'binary' && isFile(schema) ? ANYTHING : schema));
    const medium = format === 'xml' ? format : format === 'form' || essence === 'text/plain' ? 'text' : 'json';
    report.schemas(siteFor(false), side, schemas, medium);
    report.sided(
      siteFor(false),
      side,
      format === 'xml' ? compareRootElements(schemas, side) : compareEncodings(media, side),
    );
  }
  for (const type of added)
    report.sided(siteOf(type, true), side, [{ rule: 'media-type-added', text: `may now be ${quote(type)}` }]);
}

/** OpenAPI 3.1 says the same with no schema at all. */
const isFile = ({ types, format, name, examples, ...others }: Schema): boolean =>
  types?.join() === 'string' && format === 'binary' && Object.keys(others).length === 0;
