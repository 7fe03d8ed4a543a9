import { codeOf, InputError, messageOf } from '../contracts/input-error.js';
import { isRecord } from '../contracts/json.js';
import { proxyFor } from './proxy.js';
import type { Reply } from './transport.js';

/** The broker refused a request, or could not be reached. */
export class BrokerError extends InputError {
  override name = 'BrokerError';
  /** The HTTP status of a refusal. */
  readonly status: number | undefined;
  /** What the broker's `Retry-After` header asks for. */
  readonly retryAfterSeconds: number | undefined;
  /** The body of a refusal, when it is JSON. */
  readonly reply: unknown;

  constructor(
    message: string,
    details: { status?: number; retryAfterSeconds?: number; reply?: unknown; cause?: unknown } = {},
  ) {
    super(message, { cause: details.cause });
    this.status = details.status;
    this.retryAfterSeconds = details.retryAfterSeconds;
    this.reply = details.reply;
  }
}

/** For `catch`, where a thing that does not exist is an answer. */
export function absentIfNotFound(error: unknown): undefined {
  if (error instanceof BrokerError && error.status === 404) return undefined;
  throw error;
}

export function oddReply(baseUrl: string, expected: string): BrokerError {
  return new BrokerError(`The reply from ${baseUrl} holds no ${expected}. Check that the URL is that of a broker.`);
}

const adviceByStatus: Record<number, string> = {
  401: 'Give valid credentials in PACT_BROKER_TOKEN, or in PACT_BROKER_USERNAME and PACT_BROKER_PASSWORD.',
  403: 'Check that these credentials are allowed to do this.',
  407: 'The proxy wants credentials. Put them in its URL, as in http://user:password@proxy:3128.',
  429: 'Try again later.',
};

/** `credentialsStayedAt` is the base URL, when the request went to another origin and so went without credentials. */
export function refusal(
  request: string,
  { status, headers }: Reply,
  text: string,
  credentialsStayedAt?: string,
): BrokerError {
  const reply = jsonIn(text);
  const said = explanationIn(reply, text);
  let advice = adviceByStatus[status];
  if (status >= 500) advice = "Try again later, or look in the broker's log.";
  if (status === 404 && said.length === 0) advice = "Check the names in it, and the broker's base URL.";
  if (status < 400 && typeof headers.location === 'string')
    advice = `It points to ${headers.location}. Check the base URL.`;
  if (status === 401 && credentialsStayedAt !== undefined) {
    advice = `Credentials are sent only to ${credentialsStayedAt}. Use the base URL that the broker gives in its links.`;
  }
  const lines = [`The broker answered ${status} to ${request}.`, ...said, ...(advice === undefined ? [] : [advice])];
  const retryAfter = Number(headers['retry-after']);
  return new BrokerError(lines.join('\n'), {
    status,
    reply,
    retryAfterSeconds: retryAfter >= 0 ? retryAfter : undefined,
  });
}

function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Brokers explain themselves in `notices`, in `errors` (a list, or lists by field), in `error` or in plain text. */
function explanationIn(body: unknown, text: string): string[] {
  if (body === undefined) return /^\s*(<|$)/.test(text) ? [] : [text.trim().slice(0, 1000)];
  if (!isRecord(body)) return [];
  const byField = (errors: Record<string, unknown>): string[] =>
    Object.entries(errors).flatMap(([field, each]) => sentences(each).map((sentence) => `${field}: ${sentence}`));
  const candidates = [
    sentences(body.notices),
    isRecord(body.errors) ? byField(body.errors) : sentences(body.errors),
    sentences(body.error),
    sentences(body),
  ];
  return candidates.find((lines) => lines.length > 0) ?? [];
}

function sentences(value: unknown): string[] {
  if (Array.isArray(value)) return value.flatMap(sentences);
  const text = isRecord(value) ? (value.text ?? value.message ?? value.detail ?? value.title) : value;
  return typeof text === 'string' && text !== '' ? [text] : [];
}

const causes: [code: RegExp, explanation: string][] = [
  [/^ECONNREFUSED$/, 'the connection was refused. Check the URL, and that the broker is running'],
  [/^(ENOTFOUND|EAI_AGAIN)$/, 'the host name is not known. Check the URL'],
  [/^(ECONNRESET|EPIPE|UND_ERR_SOCKET)$/, 'the connection closed before the reply was complete. Try again'],
  [/TIMEDOUT$|_TIMEOUT$/, 'it did not answer in time. Try again later'],
  [/^ERR_TLS_CERT_ALTNAME_INVALID$/, 'its certificate is for another host name. Check the URL'],
  [/^CERT_HAS_EXPIRED$/, 'its certificate has expired. Have it renewed'],
  [
    /SELF_SIGNED|^UNABLE_TO_(VERIFY|GET)/,
    'its certificate is not trusted. Name your CA in SSL_CERT_FILE or SSL_CERT_DIR',
  ],
  [/^(EPROTO|ERR_SSL_WRONG_VERSION_NUMBER)$/, 'it does not speak TLS. Check whether the URL should start with http://'],
  [/^HPE_/, 'its reply is not HTTP. Check the port in the URL'],
];

export function unreachable(url: URL, cause: unknown): BrokerError {
  const code = codeOf(cause) ?? '';
  const explanation = causes.find(([pattern]) => pattern.test(code))?.[1] ?? (messageOf(cause).trim() || code);
  const proxy = proxyFor(url);
  const route = proxy
    ? ` The request went through the proxy ${proxy.origin}; NO_PROXY lists hosts to reach directly.`
    : '';
  return new BrokerError(`Cannot reach the broker at ${url.origin}: ${explanation}.${route}`, { cause });
}
