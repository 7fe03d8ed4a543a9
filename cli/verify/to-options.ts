import { InputError } from '../../contracts/input-error.js';
import { isRecord } from '../../contracts/json.js';
import { readPlainJson } from '../../contracts/read-json.js';
import type { ConsumerVersionSelector, VerifyOptions } from '../../verifier/options.js';
import { printAside } from '../terminal.js';
import type { VerifyFlags } from './flags.js';
import { resolveAliases } from './rust-aliases.js';

/** A flag that a variable can set counts as not given when it is empty. */
export function toOptions(given: VerifyFlags): VerifyOptions {
  const flags = resolveAliases(given);
  const { brokerBaseUrl: baseUrl, brokerUsername: username, brokerPassword: password, brokerToken: token } = flags;
  const log = flags.verbose ? (line: string): void => printAside(line, 'dim') : undefined;
  const options: VerifyOptions = {
    ...flags,
    pacts: flags.pact,
    broker: { baseUrl, username, password, token, log },
    consumerVersionSelectors: [
      ...(flags.consumerVersionSelectors ?? []).flatMap(selectorsIn),
      ...(flags.consumerVersionTags ?? []).map((tag) => ({ tag, latest: true })),
    ],
    headers: flags.header && Object.fromEntries(flags.header.map(headerIn)),
    stateChangeUrl: flags.stateChangeUrl || undefined,
    filterDescription: flags.filterDescription || undefined,
    filterState: flags.filterState || undefined,
    filterConsumers: flags.filterConsumer,
    requestTimeoutMs: flags.requestTimeout,
    maxResponseTimeMs: flags.maxResponseTime,
    waitTimeoutMs: flags.waitTimeout,
  };
  if (!flags.webhookCallbackUrl) return options;
  // One command line serves both the provider's own builds and those that a webhook starts.
  const choosingNothing = { consumerVersionSelectors: [], includeWipPactsSince: undefined, owed: false };
  return { ...options, ...choosingNothing, pacts: [flags.webhookCallbackUrl] };
}

function selectorsIn(text: string): ConsumerVersionSelector[] {
  const selectors: unknown[] = [readPlainJson(text, '--consumer-version-selectors')].flat();
  if (selectors.every(isRecord)) return selectors;
  throw new InputError(`--consumer-version-selectors takes a JSON object, such as '{"mainBranch":true}'.`);
}

function headerIn(text: string): [string, string] {
  const at = text.search(/[=:]/);
  if (at < 1) throw new InputError("A --header has no name or no value. Write it as NAME=VALUE or 'NAME: VALUE'.");
  return [text.slice(0, at).trim(), text.slice(at + 1).trim()];
}
