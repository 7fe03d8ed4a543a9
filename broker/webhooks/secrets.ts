import { isDeepStrictEqual } from 'node:util';
import { invalid } from '../http/problem.js';
import type { RequestTemplate } from './model.js';
import { mapStrings, withoutPlaceholders } from './template.js';

export const MASK = '**********';

const secretName =
  /auth(?!or)|authori[sz]|token|secret|passw|passphrase|credential|cookie|session|jwt|signature|(key|sig|^code|^pass)$/i;

/** Chat services put the secret in the path, as a long run of letters and digits. */
const secretInPath = /[a-z\d]{20}/i;

/** The template as it may be shown, and what was taken out of it. */
export function redact(template: RequestTemplate): { shown: RequestTemplate; secrets: string[] } {
  const secrets: string[] = [];
  function hide(value: string): string {
    if (withoutPlaceholders(value) === '') return value;
    secrets.push(value);
    return MASK;
  }
  const named = (value: string, name: string): string => (secretName.test(name) ? hide(value) : value);
  const inFields = (text: string): string =>
    text
      .replace(
        /(?<=^|[?&\s])([\w.%[\]-]+)=([^&#\s]*)/g,
        (_, name: string, value: string) => `${name}=${named(value, name)}`,
      )
      .replace(
        /"([\w.-]+)"(\s*:\s*)"((?:[^"\\]|\\.)*)"/g,
        (_, name: string, colon: string, value: string) => `"${name}"${colon}"${named(value, name)}"`,
      );

  const { url, headers, body, password } = template;
  const [, origin = '', path = '', query = ''] = /^([^/]*\/\/[^/?#]*)([^?#]*)(.*)$/s.exec(url) ?? [];
  const steps = path.split('/').map((step) => (secretInPath.test(withoutPlaceholders(step)) ? hide(step) : step));
  const shown = {
    ...template,
    url: origin + steps.join('/') + inFields(query),
    headers: Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, named(value, name)])),
    body: body === undefined ? body : mapStrings(body, (text, key) => inFields(named(text, key))),
    password: password === undefined ? password : hide(password),
  };
  return { shown, secrets: secrets.filter((secret) => secret !== MASK) };
}

/** Takes secrets out of what a receiver said, which may quote the request. */
export function scrub(text: string, secrets: readonly string[]): string {
  const bare = secrets.flatMap((secret) => [secret, secret.replace(/^\w+ +(?=\S)/, '')]);
  const spellings = bare.flatMap((secret) => [
    secret,
    JSON.stringify(secret).slice(1, -1),
    new URLSearchParams({ '': secret }).toString().slice(1),
    new URLSearchParams(`=${secret}`).get('') || secret,
  ]);
  return [...new Set(spellings)]
    .sort((a, b) => b.length - a.length)
    .reduce((rest, secret) => rest.replaceAll(secret, '\0'), text.replaceAll('\0', ''))
    .replaceAll('\0', MASK);
}

/**
 * Lets a webhook be read, edited and saved: a part that comes back as it was shown keeps its secrets.
 * They never follow it to another host.
 */
export function withKeptSecrets(sent: RequestTemplate, stored: RequestTemplate | undefined): RequestTemplate {
  const source = stored && new URL(stored.url).origin === new URL(sent.url).origin ? stored : undefined;
  const shown = source && redact(source).shown;
  function keep<Part>(place: string, partOf: (template: RequestTemplate) => Part): Part {
    const part = partOf(sent);
    if (part === undefined || !JSON.stringify(part).includes(MASK)) return part;
    if (source && shown && isDeepStrictEqual(part, partOf(shown))) return partOf(source);
    throw invalid('request', `${place} holds ${MASK} in place of a secret. Send the secret itself`);
  }
  return {
    ...sent,
    url: keep('url', ({ url }) => url),
    headers: Object.fromEntries(
      Object.keys(sent.headers).map((name) => [name, keep(`headers.${name}`, ({ headers }) => headers[name] ?? '')]),
    ),
    body: keep('body', ({ body }) => body),
    password: keep('password', ({ password }) => password),
  };
}
