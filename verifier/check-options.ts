import { validateHeaderName } from 'node:http';
import { InputError } from '../contracts/input-error.js';
import type { ProviderOptions, VerifyOptions } from './options.js';

/** Node's timers fire at once when given more. */
const LARGEST_NUMBER = 2 ** 31 - 1;

/** Refuses, before any request is sent, options that cannot work or that would be silently ignored. */
export function checkOptions(options: VerifyOptions): void {
  const { pacts = [], provider, providerAppVersion, owed, publish, includeWipPactsSince } = options;
  checkProviderOptions(options);
  checkUrl(options.stateChangeUrl, '--state-change-url');
  checkUrl(options.messageUrl, '--message-url');
  checkNumber(options.concurrency, 1, '--concurrency');
  checkNumber(options.retries, 0, '--retries');

  const selects = Boolean(options.consumerVersionSelectors?.length) || includeWipPactsSince !== undefined;
  const refusals: [boolean | undefined, string][] = [
    [
      pacts.length === 0 && !provider,
      'There is nothing to verify. Give --pact FILE_DIR_OR_URL, or --provider NAME to ask the broker.',
    ],
    [
      pacts.length === 0 && !options.broker?.baseUrl,
      'No broker is named. Give --broker-base-url URL, or set PACT_BROKER_BASE_URL.',
    ],
    [pacts.length > 0 && owed, '--owed asks the broker which pacts to verify. Leave out --pact.'],
    [
      selects && (pacts.length > 0 || owed),
      'Selectors choose among the pacts in the broker. Leave out --pact and --owed.',
    ],
    [
      (publish || owed) && !providerAppVersion?.trim(),
      `${publish ? '--publish' : '--owed'} needs the version under test. Give --provider-app-version VERSION.`,
    ],
    [
      includeWipPactsSince !== undefined && !isIsoDate(includeWipPactsSince),
      '--include-wip-pacts-since takes a date such as 2026-01-31.',
    ],
    [
      options.filterNoState && options.filterState !== undefined,
      'No interaction can match both --filter-state and --filter-no-state. Leave one out.',
    ],
  ];
  const refusal = refusals.find(([applies]) => applies);
  if (refusal) throw new InputError(refusal[1]);
}

export function checkProviderOptions(options: ProviderOptions): void {
  checkUrl(options.providerBaseUrl, '--provider-base-url');
  checkNumber(options.requestTimeoutMs, 1, '--request-timeout');
  checkNumber(options.maxResponseTimeMs, 1, '--max-response-time');
  checkNumber(options.waitTimeoutMs, 1, '--wait-timeout');
  for (const [name, value] of Object.entries(options.headers ?? {})) {
    try {
      validateHeaderName(name);
    } catch {
      throw new InputError('A --header has a name that HTTP does not allow. Write it as NAME=VALUE.');
    }
    if (/(?!\t)\p{Cc}/u.test(value))
      throw new InputError(`The header ${name} holds a line break or a control character.`);
  }
}

export function checkUrl(text: string | undefined, flag: string): void {
  if (text === undefined || (/^https?:\/\//i.test(text) && URL.canParse(text))) return;
  const shown = text.replace(/[^/]*@/, '');
  throw new InputError(`${flag}: "${shown}" is not an HTTP URL. Write it in full, as in http://localhost:8080.`);
}

function checkNumber(value: number | undefined, least: number, flag: string): void {
  if (value === undefined || (Number.isInteger(value) && value >= least && value <= LARGEST_NUMBER)) return;
  throw new InputError(`${flag} takes a whole number from ${least} to ${LARGEST_NUMBER}.`);
}

const isIsoDate = (text: string): boolean => /^\d{4}-\d\d-\d\d/.test(text) && !Number.isNaN(Date.parse(text));
