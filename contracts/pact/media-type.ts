import { memoize } from './memoize.js';

export interface MediaType {
  /** `type/subtype`, in lower case. */
  readonly essence: string;
  /** Names in lower case, values without their quotes. */
  readonly parameters: ReadonlyMap<string, string>;
  readonly format: Format;
}

export type Format = 'json' | 'xml' | 'form' | 'multipart' | 'text' | 'binary';

/** RFC 9110, section 8.3.1. It also reads other headers of that shape, such as Content-Disposition. */
export const parseMediaType = memoize((text: string): MediaType => {
  const [first = '', ...rest] = splitOutsideQuotes(text, ';');
  const essence = first.toLowerCase();
  const parameters = new Map<string, string>();
  for (const parameter of rest) {
    const [name = '', ...value] = parameter.split('=');
    if (name !== '') parameters.set(name.trim().toLowerCase(), unquote(value.join('=').trim()));
  }
  return { essence, parameters, format: formatOf(essence, parameters.has('charset')) };
});

function formatOf(essence: string, hasCharset: boolean): Format {
  if (/[/+](x-)?json(-rpc|request)?$|\/x-amz-json-[\d.]+$/.test(essence)) return 'json';
  if (/[/+]xml$/.test(essence)) return 'xml';
  if (essence === 'application/x-www-form-urlencoded') return 'form';
  if (essence.startsWith('multipart/')) return 'multipart';
  const textual = /^text\/|[/+-](yaml|graphql|javascript|ndjson|jsonl|json-seq|jwt|csv|sql|toml)$/.test(essence);
  return textual || (hasCharset && essence !== 'application/octet-stream') ? 'text' : 'binary';
}

/** The trimmed pieces between separators. A quoted string, or a URL in angle brackets, is never split. */
export function splitOutsideQuotes(text: string, separator: ',' | ';'): string[] {
  const pieces: string[] = [];
  let start = 0;
  let closer = '';
  for (let at = 0; at < text.length; at++) {
    const character = text.charAt(at);
    if (closer === '"' && character === '\\') at += 1;
    else if (closer !== '') closer = character === closer ? '' : closer;
    else if (character === '"') closer = '"';
    else if (character === '<') closer = '>';
    else if (character === separator) {
      pieces.push(text.slice(start, at).trim());
      start = at + 1;
    }
  }
  return [...pieces, text.slice(start).trim()];
}

function unquote(value: string): string {
  return /^".*"$/s.test(value) ? value.slice(1, -1).replace(/\\(.)/gs, '$1') : value;
}
