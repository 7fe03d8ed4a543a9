import { unescape } from 'node:querystring';
import { decodeBody } from './charsets.js';
import { parseQuery, percentDecode } from './fields.js';
import type { Fields } from './model.js';

/** The escapes of a form stand for bytes in the form's own charset. */
export function parseForm(text: string, contentType: string | undefined): Fields {
  const decodeRun = (run: string): string =>
    decodeBody(Buffer.from(run.replaceAll('%', ''), 'hex'), contentType) ?? unescape(run);
  return parseQuery(text, (escaped) => percentDecode(escaped, decodeRun));
}
