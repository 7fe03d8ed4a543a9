import { isJsonObject, writeJson, type Json } from '../../contracts/json.js';
import { childOf, partsOf } from '../../contracts/openapi/check/shape.js';
import type { MediaType, Operation, Parameter, Schema } from '../../contracts/openapi/model.js';
import { writeBody, type WrittenBody } from '../../contracts/openapi/samples/write-body.js';
import { percentEncode, writeQuery } from '../../contracts/pact/fields.js';
import { parseMediaType } from '../../contracts/pact/media-type.js';

import { withQuery } from '../http/address.js';
import type { Headers } from '../http/headers.js';
import type { ProviderRequest } from '../options.js';
import type { Draft } from './model.js';
import { asPairs, asText, type Pair } from './write-styles.js';

const BOUNDARY = 'troth-boundary-7f3a91c2';

/** Its path starts at the operation's own, without the server's. */
export function writeRequest(
  { method, path, requestBody }: Operation,
  { values, body, accept }: Draft,
): ProviderRequest {
  const sentIn = (place: Parameter['in']): [Parameter, Json][] =>
    [...values]
      .filter(([parameter]) => parameter.in === place)
      .map(([parameter, value]) => [parameter, parameter.mediaType?.includes('json') ? writeJson(value) : value]);
  const inPath = new Map(
    sentIn('path').map(([each, value]) => [each.name, asText(each.name, value, each, percentEncode)]),
  );
  const filled = path
    .replace(/#.*/s, '')
    .replace(/\{([^}]*)\}|[^!-~]+/gu, (text, name?: string) =>
      name === undefined ? percentEncode(text) : (inPath.get(name) ?? '1'),
    );
  const query = sentIn('query').flatMap(([each, value]) => asPairs(each.name, value, each));
  const cookies = sentIn('cookie').flatMap(([each, value]) => asPairs(each.name, value, each));

  const headers: Headers = Object.fromEntries(
    sentIn('header').map(([each, value]) => [each.name, asText(each.name, value, each, String)]),
  );
  if (cookies.length > 0) headers.Cookie = cookies.map(([name, text]) => `${name}=${percentEncode(text)}`).join('; ');
  if (accept !== undefined) headers.Accept = accept;
  const media = body && requestBody?.content.get(body.mediaType);
  const written = media && writeContent(body.value, body.mediaType, media);
  if (written) headers['Content-Type'] = written.contentType;
  return { method, path: withQuery(filled, queryOf(query)), headers, body: written?.bytes };
}

const queryOf = (pairs: readonly Pair[]): string => writeQuery(pairs.map(([name, text]) => [name, [text]]));

/** Forms follow the document's `encoding`, and a file in one has a name, without which servers take it for a field. */
function writeContent(value: Json, mediaType: string, { schema, encoding }: MediaType): WrittenBody {
  const { format, essence } = parseMediaType(mediaType);
  if (!isJsonObject(value) || (format !== 'form' && essence !== 'multipart/form-data'))
    return writeBody(value, mediaType, schema.name);
  const fields = Object.entries(value).map(([name, member = null]) => [name, member] as const);
  if (format === 'form') {
    const pairs = fields.flatMap(([name, member]) =>
      asPairs(name, member, encoding.get(name) ?? { style: 'form', explode: true }),
    );
    return { contentType: mediaType, bytes: Buffer.from(queryOf(pairs)) };
  }
  const parts = fields.flatMap(([name, member]) =>
    [member].flat().map((item) => writePart(name, item, childOf(schema, name), encoding.get(name)?.contentType)),
  );
  return {
    contentType: `${essence}; boundary=${BOUNDARY}`,
    bytes: Buffer.from(`${parts.join('')}--${BOUNDARY}--\r\n`),
  };
}

function writePart(name: string, value: Json, schema: Schema, declaredTypes: string | undefined): string {
  const parts = [schema, childOf(schema, 0)].flatMap((each) => partsOf(each));
  const isFile = parts.some(({ format, contentMediaType }) => format === 'binary' || contentMediaType !== undefined);
  const usualType = isFile ? 'application/octet-stream' : isJsonObject(value) ? 'application/json' : 'text/plain';
  const { contentType, bytes } = writeBody(value, declaredTypes?.split(',')[0] ?? usualType);
  const disposition = `form-data; name=${JSON.stringify(name)}${isFile ? '; filename="example"' : ''}`;
  return `--${BOUNDARY}\r\nContent-Disposition: ${disposition}\r\nContent-Type: ${contentType}\r\n\r\n${Buffer.from(bytes).toString()}\r\n`;
}
