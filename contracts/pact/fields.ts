import { unescape } from 'node:querystring';
import type { Fields } from './model.js';

/** Every value of a header, whatever the letter case of its name. Undefined when it is absent. */
export function headerValues(headers: Fields, name: string): readonly string[] | undefined {
  const wanted = name.toLowerCase();
  let found: readonly string[] | undefined;
  for (const [candidate, values] of headers) {
    if (candidate.length !== wanted.length || candidate.toLowerCase() !== wanted) continue;
    found = found ? [...found, ...values] : values;
  }
  return found;
}

export function contentTypeOf(headers: Fields): string | undefined {
  return headerValues(headers, 'content-type')?.[0];
}

export function fieldsFrom(pairs: Iterable<readonly [name: string, value: string]>): Fields {
  const fields = new Map<string, string[]>();
  for (const [name, value] of pairs) {
    const values = fields.get(name);
    if (values) values.push(value);
    else fields.set(name, [value]);
  }
  return fields;
}

/** Reads a query string or a form. A broken percent-escape stays as it is. */
export function parseQuery(text: string, decode: (escaped: string) => string = percentDecode): Fields {
  const pairs = text.split('&').filter((pair) => pair !== '');
  return fieldsFrom(
    pairs.map((pair) => {
      const [name = '', ...value] = pair.replaceAll('+', ' ').split('=');
      return [decode(name), decode(value.join('='))];
    }),
  );
}

/** A null value is a parameter without `=`. */
export function writeQuery(query: Iterable<readonly [string, readonly (string | null)[]]>): string {
  return [...query]
    .flatMap(([name, values]) =>
      values.map((value) => percentEncode(name) + (value === null ? '' : `=${percentEncode(value)}`)),
    )
    .join('&');
}

/** Given a stray `%`, `unescape` garbles the letters around it that are not ASCII, so it sees only the escapes. */
export function percentDecode(text: string, decodeRun: (escapes: string) => string = unescape): string {
  return text.includes('%') ? text.replace(/(?:%[\dA-Fa-f]{2})+/g, (run) => decodeRun(run)) : text;
}

/** `encodeURIComponent` throws on half a surrogate pair, which JSON can hold. */
export function percentEncode(text: string): string {
  return encodeURIComponent(text.replace(/\p{Surrogate}/gu, '\ufffd'));
}
