import { readFileSync } from 'node:fs';
import { extname } from 'node:path';
import { DOMParser } from '@xmldom/xmldom';
import { sharedPath } from '../../support/shared.js';

const CONTENT_TYPES = {
  '.json': 'application/json',
  '.xml': 'application/xml',
  '.jpg': 'image/jpeg',
  '.pdf': 'application/pdf',
};

const fixture = (name: string) => readFileSync(sharedPath('public/pact-compatibility-suite/fixtures', name));

/** A cell of rules or generators: `JSON: {…}` or the name of a fixture. Undefined for an empty cell. */
export function jsonIn(cell?: string) {
  if (!cell) return undefined;
  return JSON.parse(cell.startsWith('JSON:') ? cell.slice(5) : fixture(cell).toString());
}

/** A cell such as `'X-A: 1', 'X-B: 2'`, as pairs. */
export function headersIn(cell = ''): [string, string][] {
  return [...cell.matchAll(/'([^:']+):\s*([^']*)'/g)].map(([, name, value]) => [name, value]);
}

/** A body cell: `JSON: …`, `XML: …`, `file: NAME`, `EMPTY` or plain text. Undefined for an empty cell. */
export function bodyIn(cell?: string): { contentType?: string; bytes: Buffer } | undefined {
  if (!cell) return undefined;
  if (cell === 'EMPTY') return { bytes: Buffer.alloc(0) };
  const [, form, rest = cell] = /^(JSON|XML|file):\s*(.*)$/s.exec(cell) ?? [];
  if (form !== 'file') return { contentType: form && `application/${form.toLowerCase()}`, bytes: Buffer.from(rest) };
  if (rest.endsWith('-body.xml')) return describedBody(fixture(rest).toString());
  return { contentType: CONTENT_TYPES[extname(rest)], bytes: fixture(rest) };
}

function describedBody(xml: string) {
  const document = new DOMParser().parseFromString(xml, 'text/xml');
  const [contentType, contents] = ['contentType', 'contents'].map((name) => document.getElementsByTagName(name)[0]);
  const text = contents.textContent.trim();
  const bytes =
    contents.getAttribute('encoding') === 'base64'
      ? Buffer.from(text, 'base64')
      : Buffer.from(contents.getAttribute('eol') === 'CRLF' ? text.replaceAll('\n', '\r\n') : text);
  return { contentType: contentType.textContent, bytes };
}

/** A body as V4 writes it. */
export function v4Body({ contentType, bytes }) {
  return { content: bytes.toString('base64'), contentType, encoded: 'base64' };
}
