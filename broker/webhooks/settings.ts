import { InputError } from '../../contracts/input-error.js';
import type { Variables } from '../settings/variables.js';

export interface WebhookSettings {
  /** Names, `*.example.org`, `/regular expressions/`, addresses and ranges. When empty, any public address. */
  readonly webhookHosts: readonly string[];
  readonly webhookSchemes: readonly string[];
  readonly webhookMethods: readonly string[];
  /** The wait before each retry. */
  readonly webhookRetrySeconds: readonly number[];
  readonly webhookSuccessStatuses: readonly number[];
  readonly webhookTimeoutSeconds: number;
  /** Adds an HMAC to the signature that every request has. */
  readonly webhookSecret?: string;
}

export const defaultWebhookSettings: WebhookSettings = {
  webhookHosts: [],
  webhookSchemes: ['https'],
  webhookMethods: ['POST'],
  webhookRetrySeconds: [10, 60, 120, 300, 600, 1200],
  webhookSuccessStatuses: [200, 201, 202, 203, 204, 205, 206],
  webhookTimeoutSeconds: 15,
};

export function webhookSettingsFrom(read: Variables): Partial<WebhookSettings> {
  function listOf(name: string, form: RegExp, things: string): string[] | undefined {
    const items = read.list(name);
    const odd = items?.find((item) => !form.test(item));
    if (odd === undefined) return items;
    throw new InputError(`${name} must be ${things}, separated by spaces, and has "${odd}".`);
  }
  return {
    webhookHosts: read.list('PACT_BROKER_WEBHOOK_HOST_WHITELIST'),
    webhookSchemes: listOf('PACT_BROKER_WEBHOOK_SCHEME_WHITELIST', /^https?$/i, 'http, https or both'),
    webhookMethods: listOf('PACT_BROKER_WEBHOOK_HTTP_METHOD_WHITELIST', /^[a-z]+$/i, 'HTTP methods'),
    webhookRetrySeconds: listOf('PACT_BROKER_WEBHOOK_RETRY_SCHEDULE', /^\d{1,9}$/, 'whole seconds')?.map(Number),
    webhookSuccessStatuses: listOf('PACT_BROKER_WEBHOOK_HTTP_CODE_SUCCESS', /^[2-5]\d\d$/, 'HTTP statuses')?.map(
      Number,
    ),
    webhookTimeoutSeconds: read.count('TROTH_WEBHOOK_TIMEOUT_SECONDS'),
    webhookSecret: read.text('TROTH_WEBHOOK_SECRET'),
  };
}
