import type { Call, Reply } from '../http/route.js';
import { ask } from '../matrix/ask.js';
import { headQuestion } from '../matrix/question.js';
import { requireLatestPact, type IntegrationCall } from '../pacts/find.js';
import type { PactFilter } from '../pacts/queries.js';
import { findVerification } from '../verifications/queries.js';
import type { Selector, VersionFilter } from '../versions/selectors.js';
import { attempt } from './attempt.js';
import { badge } from './badge.js';
import { stateOf } from './state.js';

/** An image that fails to load says nothing, so what is not found gets a badge too. It never names what does exist. */
async function badgeOf(
  label: string,
  [yes, no]: readonly [string, string],
  find: () => Promise<boolean | null | undefined>,
): Promise<Reply> {
  const { result } = await attempt(find);
  if (result === undefined) return badge(label, 'not found', 'neutral');
  return badge(label, result === null ? 'unknown' : result ? yes : no, stateOf(result));
}

/** Undefined when a selector picks no version. */
async function deployable(
  call: Call,
  selectors: readonly Selector[],
  target?: VersionFilter,
): Promise<boolean | null | undefined> {
  const { verdict } = await ask(call, { selectors, target, ignore: [] });
  const isAbsent =
    verdict.reasons.some(({ kind }) => kind === 'version-missing') || (!target && verdict.pairs.length === 0);
  return isAbsent ? undefined : verdict.deployable;
}

function pactLabel({ query, param }: IntegrationCall): string {
  const initialsOf = (name: string): string => {
    const words = name.split(/[\s_-]+|(?<=\p{Ll})(?=\p{Lu})/u).filter(Boolean);
    return words.length > 1
      ? words
          .map(([first]) => first)
          .join('')
          .toLowerCase()
      : name;
  };
  const sides = (['consumer', 'provider'] as const).filter((side) => side === query.get('label'));
  const names = (sides.length > 0 ? sides : (['consumer', 'provider'] as const)).map(param);
  return `${names.map((name) => (query.get('initials') === 'true' ? initialsOf(name) : name)).join('/')} pact`;
}

const verified = ['verified', 'failed'] as const;

/** The gate's answer for the latest pact's version, with the newest provider version that replayed it. */
export function pactBadge(call: IntegrationCall, filter?: PactFilter): Promise<Reply> {
  return badgeOf(pactLabel(call), verified, async () => {
    const { contractId, consumer, provider, version } = await requireLatestPact(call, filter);
    const result = await findVerification(call.db, contractId);
    if (result === undefined) return null;
    const selectors = [
      { pacticipant: consumer, version },
      { pacticipant: provider, version: result.providerVersion },
    ];
    return result.success === 1 && deployable(call, selectors);
  });
}

export function matrixBadge(call: Call<'provider' | 'consumer' | 'tag' | 'providerTag'>): Promise<Reply> {
  const { param } = call;
  const selectors = [
    { pacticipant: param('consumer'), tag: param('tag'), latest: true },
    { pacticipant: param('provider'), tag: param('providerTag'), latest: true },
  ];
  return badgeOf(pactLabel(call), verified, () => deployable(call, selectors));
}

export function gateBadge(call: Call<'pacticipant'>): Promise<Reply> {
  const { selectors, target } = headQuestion(call);
  const place = target?.environment ?? target?.tag;
  const usual = place ? `can-i-deploy ${selectors[0]?.branch ?? selectors[0]?.tag ?? ''} to ${place}` : 'can-i-merge';
  const label = call.query.get('label') ?? '';
  return badgeOf(label === '' ? usual : label, ['yes', 'no'], () => deployable(call, selectors, target));
}
