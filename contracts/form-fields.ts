import { fieldsFrom, parseQuery } from './pact/fields.js';
import { parseMediaType } from './pact/media-type.js';
import type { Body, Fields } from './pact/model.js';

/** The fields of a URL-encoded or a multipart form. Undefined for any other body. */
export function formFields(body: Body | undefined, contentType: string): Fields | undefined {
  const { format, essence } = parseMediaType(contentType);
  if (body?.kind !== 'text' && body?.kind !== 'binary') return undefined;
  if (format !== 'form' && essence !== 'multipart/form-data') return undefined;
  const text = body.kind === 'text' ? body.text : Buffer.from(body.bytes).toString();
  return format === 'form' ? parseQuery(text) : multipartFields(text, contentType);
}

/** The parts of a body in RFC 7578, by name. Undefined when it is not one. */
function multipartFields(text: string, contentType: string): Fields | undefined {
  const boundary = parseMediaType(contentType).parameters.get('boundary') ?? /^--(\S+)/.exec(text)?.[1];
  const parts = boundary === undefined ? [] : `\n${text}`.split(`\n--${boundary}`).slice(1, -1);
  const pairs = parts.flatMap((part): [string, string][] => {
    const blankLine = /\r?\n\r?\n/.exec(part);
    const disposition = /^content-disposition:(.*)/im.exec(part.slice(0, blankLine?.index))?.[1] ?? '';
    const name = parseMediaType(disposition).parameters.get('name');
    if (!blankLine || name === undefined) return [];
    return [[name, part.slice(blankLine.index + blankLine[0].length).replace(/\r$/, '')]];
  });
  return pairs.length > 0 ? fieldsFrom(pairs) : undefined;
}
