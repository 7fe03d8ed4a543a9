// The commands that a refusal offers. What the broker cannot know is left as a shell variable.
import { shellWord } from '../../contracts/text.js';
import type { Links } from '../http/links.js';
import type { Pair, Version } from './evidence.js';

export const PROVIDER_URL = '--provider-base-url "$PROVIDER_BASE_URL"';

export function troth(command: string, flags: Readonly<Record<string, string | true>>): string {
  const words = Object.entries(flags).map(([flag, value]) =>
    value === true ? `--${flag}` : `--${flag} ${shellWord(value)}`,
  );
  return ['troth', command, ...words].join(' ');
}

export const pactUrl = ({ providerName, consumer }: Pair, links: Links): string =>
  links.publication(providerName, consumer.pacticipant, consumer.number);

/** `--owed` runs this pact only where the broker counts it as owed. */
export function verifying(pair: Pair, provider: Version, links: Links, mayBeOwed = true): string {
  const isWaiting =
    pair.consumer.live.length > 0 || pair.consumer.refs.some(({ kind, isHead }) => kind === 'branch' && isHead);
  const version = { 'provider-app-version': provider.number, publish: true } as const;
  const what =
    mayBeOwed && isWaiting && provider.live.length > 0
      ? troth('verify', { provider: provider.pacticipant, owed: true, ...version })
      : troth('verify', { pact: pactUrl(pair, links), ...version });
  return `${what} ${PROVIDER_URL}`;
}

export const publishingSpec = ({ pacticipant, number }: Version, file: string): string =>
  troth(`publish-spec ${file}`, { provider: pacticipant, 'provider-app-version': number });

export const approving = ({ pacticipant }: Version, change: string): string =>
  `${troth('approve', { provider: pacticipant, change })} --reason "$REASON"`;
