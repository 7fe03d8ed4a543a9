import { halTime, now } from '../db/clock.js';
import type { Placeholders, RequestTemplate } from './model.js';
import { MASK, redact, scrub } from './secrets.js';
import type { WebhookSettings } from './settings.js';
import { signatureHeaders } from './signing.js';
import { fillRequest } from './template.js';
import { transmit, type Outcome } from './transport.js';

export interface Letter {
  /** The same in every attempt, so that a receiver can drop repeats. */
  readonly id: string;
  readonly template: RequestTemplate;
  readonly signingKey: string;
  readonly placeholders: Placeholders;
}

export interface Attempt {
  readonly success: boolean;
  readonly outcome: Outcome['kind'];
  /** One line. Neither it nor the log holds a secret. */
  readonly summary: string;
  readonly log: string;
}

const MAX_LOGGED_CHARACTERS = 2000;

export async function attempt(letter: Letter, settings: WebhookSettings): Promise<Attempt> {
  const { id, template, signingKey, placeholders } = letter;
  const startedAt = halTime(now());
  const request = fillRequest(template, placeholders);
  const signature = signatureHeaders(id, request.body ?? '', signingKey, settings.webhookSecret);
  const headers = { 'user-agent': 'Troth', ...request.headers, ...signature };
  const outcome = await transmit({ ...request, headers }, settings);

  const { shown, secrets } = redact(template);
  const { authorization } = request.headers;
  const clean = (text: string): string => scrub(text, authorization ? [...secrets, authorization] : secrets);
  const logged = fillRequest(shown, placeholders);
  const loggedHeaders = { ...logged.headers, ...(authorization && { authorization: MASK }), 'webhook-id': id };
  const success = outcome.kind === 'answered' && settings.webhookSuccessStatuses.includes(outcome.status);
  const summary = summaryOf(outcome, success);
  const lines = [
    `${startedAt} ${logged.method} ${logged.url}`,
    ...Object.entries(loggedHeaders).map(([name, value]) => `> ${name}: ${value}`),
    ...quoted('>', logged.body ?? ''),
    summary,
    ...quoted('<', outcome.kind === 'answered' ? clean(outcome.body) : ''),
  ];
  const log = lines.map((line) => `${line.replace(/(?!\t)[\p{Cc}\p{Cs}]/gu, '\uFFFD')}\n`).join('');
  return { success, outcome: outcome.kind, summary, log };
}

function summaryOf(outcome: Outcome, success: boolean): string {
  if (outcome.kind !== 'answered') return outcome.kind === 'refused' ? `Not sent. ${outcome.problem}` : outcome.problem;
  const answer = `The receiver answered ${outcome.status}`;
  if (success) return `${answer}.`;
  return outcome.status >= 300 && outcome.status < 400
    ? `${answer}. Redirects are not followed: give the webhook the final URL.`
    : `${answer}, which is not in PACT_BROKER_WEBHOOK_HTTP_CODE_SUCCESS.`;
}

function quoted(mark: string, text: string): string[] {
  if (text.trim() === '') return [];
  const start = text.length > MAX_LOGGED_CHARACTERS ? `${text.slice(0, MAX_LOGGED_CHARACTERS)}…` : text;
  return start
    .trimEnd()
    .split(/\r?\n/)
    .map((line) => `${mark} ${line}`);
}
