import { isJsonObject, writeJson, type Json } from '../../json.js';
import { encodeBody } from '../../pact/charsets.js';
import { writeQuery } from '../../pact/fields.js';
import { parseMediaType } from '../../pact/media-type.js';
import { textOf } from '../../pact/reading/parts.js';

export interface WrittenBody {
  readonly contentType: string;
  readonly bytes: Uint8Array;
}

const BOUNDARY = 'troth-sample-boundary';

/** A value in a declared media type. A range, such as `image/*`, is narrowed to a type. `name` is that of an XML root. */
export function writeBody(value: Json, mediaType: string, name = 'value'): WrittenBody {
  const type = concreteType(mediaType);
  const { format } = parseMediaType(type);
  const contentType = format === 'multipart' ? `${type}; boundary=${BOUNDARY}` : type;
  const write = (): string => {
    if (format === 'json') return writeJson(value);
    if (format === 'xml')
      return typeof value === 'string' && value.trim().startsWith('<')
        ? value
        : xmlOf(name, Array.isArray(value) ? { item: value } : value);
    if (!isJsonObject(value) || (format !== 'form' && format !== 'multipart')) return textOf(value);
    const fields = Object.entries(value).map(([key, member = null]) => [key, [member].flat().map(textOf)] as const);
    if (format === 'form') return writeQuery(fields);
    const parts = fields.flatMap(([key, texts]) =>
      texts.map(
        (text) => `--${BOUNDARY}\r\nContent-Disposition: form-data; name=${JSON.stringify(key)}\r\n\r\n${text}\r\n`,
      ),
    );
    return `${parts.join('')}--${BOUNDARY}--\r\n`;
  };
  return { contentType, bytes: encodeBody(write(), contentType) };
}

function concreteType(range: string): string {
  if (!range.includes('*')) return range;
  if (/^(\*|application)\/\*(;|$)/.test(range)) return 'application/json';
  return range.replace('text/*', 'text/plain').replace('image/*', 'image/png').replace('*', 'octet-stream');
}

function xmlOf(name: string, value: Json): string {
  if (Array.isArray(value)) return value.map((item) => xmlOf(name, item)).join('');
  const tag = name.replace(/^(?![A-Za-z_])|[^\w.-]/g, '_');
  const content = isJsonObject(value)
    ? Object.entries(value)
        .map(([key, member = null]) => xmlOf(key, member))
        .join('')
    : textOf(value ?? '').replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<${tag}>${content}</${tag}>`;
}
