import { isJsonObject, writeJson, type Json } from '../../contracts/json.js';
import { placeholderNames, type Placeholders, type RequestTemplate } from './model.js';

export interface FilledRequest {
  readonly method: string;
  readonly url: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string | undefined;
}

type Escape = (value: string) => string;

const placeholder = /\$\{pactbroker\.(\w+)\}/g;

const asItIs: Escape = (value) => value;
const inUrl: Escape = (value) => encodeURIComponent(value.replace(/\p{Cs}/gu, '\uFFFD'));
const inHeader: Escape = (value) => value.replace(/[^ -~]+/g, inUrl);
const inJsonString: Escape = (value) => JSON.stringify(value).slice(1, -1);
const inXml: Escape = (value) => value.replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);

/** Each value is escaped for where it stands, and is not searched for further placeholders. */
export function fillRequest(template: RequestTemplate, values: Placeholders): FilledRequest {
  const fill = (text: string, escape: Escape): string =>
    text.replace(placeholder, (whole, name: string) => {
      const known = placeholderNames.find((each) => each === name);
      return known === undefined ? whole : escape(values[known] ?? '');
    });
  const { method, url, body, username, password = '' } = template;
  const headers = Object.fromEntries(
    Object.entries(template.headers).map(([name, value]) => [name, fill(value, inHeader)]),
  );
  if (username !== undefined)
    headers.authorization = `Basic ${Buffer.from(fill(`${username}:${password}`, asItIs)).toString('base64')}`;
  const filled = { method, url: fill(url, inUrl), headers };
  if (body === undefined) return { ...filled, body };

  const text = typeof body === 'string' ? body : writeJson(body);
  const looksLikeJson = typeof body !== 'string' || /^\s*(\{\s*"|\[\s*["{[])/.test(text);
  const type = (headers['content-type'] ??= looksLikeJson ? 'application/json' : 'text/plain; charset=utf-8');
  return { ...filled, body: fill(text, looksLikeJson ? inJsonString : escapeFor(type)) };
}

function escapeFor(contentType: string): Escape {
  if (/json/i.test(contentType)) return inJsonString;
  if (/x-www-form-urlencoded/i.test(contentType)) return inUrl;
  return /xml|html/i.test(contentType) ? inXml : asItIs;
}

/** The names that follow `pactbroker.`, known or not. */
export function placeholdersIn(template: RequestTemplate | string): Set<string> {
  return new Set([...JSON.stringify(template).matchAll(placeholder)].flatMap(([, name]) => name ?? []));
}

export const withoutPlaceholders = (text: string): string => text.replace(placeholder, '');

/** Changes each string of a JSON value. `key` is that of the nearest member that holds it. */
export function mapStrings(value: Json, change: (text: string, key: string) => string, key = ''): Json {
  if (typeof value === 'string') return change(value, key);
  if (Array.isArray(value)) return value.map((item) => mapStrings(item, change, key));
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, member]) => [name, mapStrings(member ?? null, change, name)]),
  );
}
