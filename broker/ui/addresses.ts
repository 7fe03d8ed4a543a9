import type { Pair, Version } from '../gate/evidence.js';
import { outcomeOf } from '../gate/pair-rule.js';
import type { Links } from '../http/links.js';
import { evidenceUrl } from '../matrix/views.js';

/** A link to this page with some parameters changed. One that is undefined is left out. */
export function withParameters(query: URLSearchParams, changes: Readonly<Record<string, string | undefined>>): string {
  const all = Object.entries({ ...Object.fromEntries(query), ...changes });
  return `?${new URLSearchParams(all.flatMap(([key, value]) => (value ? [[key, value]] : []))).toString()}`;
}

/** The `q` list of `/matrix` and `/deployment-plan`. */
export const selectorQuery = (versions: readonly Version[]): string =>
  new URLSearchParams(
    versions.flatMap(({ pacticipant, number }) => [
      ['q[][pacticipant]', pacticipant],
      ['q[][version]', number],
    ]),
  ).toString();

export const contractUrl = (links: Links, { providerName, consumer, contract }: Pair): string =>
  links.publication(providerName, consumer.pacticipant, consumer.number, contract.kind);

/** What decided a pair. For one that nothing has decided, the verdict that says what is missing. */
export function pairUrl(links: Links, pair: Pair): string {
  const decided = outcomeOf(pair).success === null ? undefined : evidenceUrl(links, pair);
  const { consumer, provider } = pair;
  return decided ?? (provider ? links.at(`/matrix?${selectorQuery([consumer, provider])}`) : contractUrl(links, pair));
}
