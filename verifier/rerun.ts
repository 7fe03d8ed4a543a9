import { shellWord } from '../contracts/text.js';
import { withoutCredentials } from './http/address.js';
import type { VerifyOptions } from './options.js';
import { exactly } from './select.js';

/**
 * The command that runs one interaction, from the flags in `source`.
 * A header's value may be a secret, so a variable stands in for it.
 */
export function rerunCommand(
  source: readonly string[],
  description: string,
  state: string | undefined,
  options: VerifyOptions,
): string | undefined {
  if (options.stateHandlers || options.messageHandlers || options.requestFilter) return undefined;

  const flags: [string, string | number | boolean | undefined][] = [
    ['--provider-base-url', options.providerBaseUrl],
    ['--message-url', options.messageUrl],
    ['--state-change-url', options.stateChangeUrl],
    ['--state-change-teardown', options.stateChangeTeardown],
    ['--state-change-as-query', options.stateChangeAsQuery],
    ['--disable-ssl-verification', options.disableSslVerification],
    ['--request-timeout', options.requestTimeoutMs],
    ['--max-response-time', options.maxResponseTimeMs],
    ['--read-only', options.readOnly],
    ['--filter-description', exactly([description])],
    ['--filter-state', state && exactly([state])],
  ];
  const words = flags.flatMap(([flag, value]) => {
    if (value === undefined || value === false) return [];
    return value === true ? [flag] : [flag, shellWord(withoutCredentials(String(value)))];
  });
  const headers = Object.keys(options.headers ?? {}).map(
    (name) => `--header ${shellWord(name)}="$${name.toUpperCase().replace(/\W/g, '_')}"`,
  );
  return ['troth verify', ...source.map(shellWord), ...words, ...headers].join(' ');
}
