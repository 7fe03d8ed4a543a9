import { isRecord } from '../contracts/json.js';
import { headersFrom, type Headers } from './http/headers.js';
import type { Reply } from './http/provider-client.js';
import type { ProviderRequest } from './options.js';
import type { InteractionResult, VerificationMismatch } from './results.js';

const HIDDEN = '[redacted]';
const SHOWN_CHARACTERS = 2000;
const SEARCHED_BYTES = 2 ** 18;
const MOST_SECRETS = 200;
/** A shorter value would also be found where it is no secret. It is still hidden beside its name. */
const SHORTEST_SOUGHT = 6;
const TELLING_START = 24;

const SECRET_NAME =
  /authorization|cookie|token|secret|passw(or)?d|passphrase|credential|signature|session|jwt|(api|access|private|subscription)[-_]?key|(^|[-_])auth($|[-_])/i;

/** A name and its value in JSON, in a query or a form, and in XML. */
const NAMED_VALUES = [
  /("([^"\\]{1,80})"\s{0,9}:\s{0,9}")([^"\\]*(?:\\.[^"\\]*)*)/g,
  /((?:^|[?&])([^\s=&?]{1,80})=)([^&\s]*)/g,
  /(<([\w:.-]{1,80})>)([^<]*)/g,
];

/** What was sent and received, as far as it came about. */
export interface Exchange {
  origin?: string;
  request?: ProviderRequest;
  reply?: Reply;
}

type Evidence = Pick<InteractionResult, 'mismatches' | 'errors' | 'request' | 'response'>;

/**
 * A failure's evidence, fit for a CI log and for the broker. A secret is the value of a custom header, or any value
 * under a name such as `password`. Once known, it is hidden wherever else it appears.
 */
export function redact(
  { origin = '', request, reply }: Exchange,
  { mismatches, errors }: Pick<Evidence, 'mismatches' | 'errors'>,
  customHeaders: Readonly<Headers> = {},
): Evidence {
  const customNames = Object.keys(customHeaders).map((name) => name.toLowerCase());
  const isSecret = (name: string): boolean => SECRET_NAME.test(name) || customNames.includes(name.toLowerCase());
  const secrets = new Set<string>();
  const remember = (value: string): string => {
    // As in `Bearer abc` and `session=abc; Path=/`, where the provider may echo just the `abc`.
    const parts = [value, value.replace(/^\w+ /, ''), /^[^=;]+=([^;]+)/.exec(value)?.[1] ?? ''];
    for (const part of parts) if (part.length >= SHORTEST_SOUGHT && secrets.size < MOST_SECRETS) secrets.add(part);
    return HIDDEN;
  };
  const hideNamed = (text: string): string =>
    NAMED_VALUES.reduce(
      (result, pattern) =>
        result.replace(pattern, (whole, start: string, name: string, value: string) =>
          SECRET_NAME.test(name) && value !== '' && value !== HIDDEN ? start + remember(value) : whole,
        ),
      text,
    );
  const hideKnown = (text: string): string => [...secrets].sort((a, b) => b.length - a.length).reduce(without, text);
  const hide = (text: string): string => cutShort(hideKnown(hideNamed(text.slice(0, SEARCHED_BYTES))));
  const hideValue = (value: unknown, name = ''): unknown => {
    if (typeof value === 'string') return isSecret(name) ? remember(value) : hide(value);
    if (Array.isArray(value)) return value.map((item) => hideValue(item, name));
    if (!isRecord(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, hideValue(member, key)]));
  };
  const hideHeaders = (headers: Headers): Headers =>
    Object.fromEntries(
      Object.entries(headers).map(([name, value]) => [name, isSecret(name) ? remember(value) : hide(value)]),
    );
  const hideMismatch = ({ path, expected, actual, message }: VerificationMismatch): VerificationMismatch => {
    const name = path.slice(path.lastIndexOf('.') + 1);
    const shown = { path, expected: hideValue(abridged(expected), name), actual: hideValue(abridged(actual), name) };
    return {
      ...shown,
      message: shown.actual === HIDDEN ? 'It does not match. It may be a secret, so it is not shown.' : hide(message),
    };
  };

  const evidence = (): Evidence => ({
    request: request && {
      method: request.method,
      url: hide(origin + request.path),
      headers: hideHeaders(request.headers),
      body: hide(textOf(request.body)),
    },
    response: reply && {
      status: reply.status,
      headers: hideHeaders(headersFrom(reply.headers)),
      body: hide(textOf(reply.body)),
    },
    mismatches: mismatches.map(hideMismatch),
    errors: errors.map(hide),
  });
  Object.values(customHeaders).forEach(remember);
  // The first pass learns the secrets, and the second hides them in the parts that came before.
  evidence();
  return evidence();
}

/** A mismatch's message cuts a long value short, so the start of a long secret is sought too. */
function without(text: string, secret: string): string {
  const rest = text.replaceAll(secret, HIDDEN);
  if (secret.length <= TELLING_START) return rest;
  const pieces = rest.split(secret.slice(0, TELLING_START));
  return pieces.map((piece, at) => (at === 0 ? piece : piece.replace(/^[^\s"]*/, ''))).join(HIDDEN);
}

/** A large structure becomes its JSON text, which is then cut short like any other. */
function abridged(value: unknown): unknown {
  const text = typeof value === 'object' ? JSON.stringify(value) : '';
  return text.length > SHOWN_CHARACTERS ? text : value;
}

function textOf(bytes: Uint8Array = new Uint8Array()): string {
  const text = new TextDecoder().decode(bytes.subarray(0, SEARCHED_BYTES));
  return text.includes('\0') ? `(${bytes.length} bytes that are not text)` : text;
}

function cutShort(text: string): string {
  return text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}… (cut short)` : text;
}
