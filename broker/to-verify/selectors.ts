import { invalid } from '../http/problem.js';
import { anObject, anOptionalBoolean, anOptionalName, type Optional } from '../http/schema.js';

const texts = ['consumer', 'branch', 'fallbackBranch', 'tag', 'fallbackTag', 'environment'] as const;
const switches = ['mainBranch', 'matchingBranch', 'latest', 'deployed', 'released', 'deployedOrReleased'] as const;

/** A consumer version selector, as a verifier sends it. */
export type WrittenSelector = Partial<
  Record<(typeof texts)[number], Optional<string>> & Record<(typeof switches)[number], Optional<boolean>>
>;

export const selectorSchema = anObject({
  ...Object.fromEntries(texts.map((key) => [key, anOptionalName])),
  ...Object.fromEntries(switches.map((key) => [key, anOptionalBoolean])),
});

export type PactSelector = { readonly consumer?: string } & (
  | { readonly kind: 'main-branch' | 'latest' }
  /** The main branch if it has a version, or else the tag of that name, or else the latest pact. */
  | { readonly kind: 'default' }
  | { readonly kind: 'branch' | 'latest-tag' | 'all-tag'; readonly name: string; readonly fallback?: string }
  | { readonly kind: 'live'; readonly as: readonly ('deployment' | 'release')[]; readonly environment?: string }
);

export const defaultSelectors: readonly PactSelector[] = [
  { kind: 'default' },
  { kind: 'live', as: ['deployment', 'release'] },
];

export function readSelector(
  written: WrittenSelector,
  index: number,
  providerBranch: string | undefined,
): PactSelector {
  const refuse = (complaint: string): never => {
    throw invalid('consumerVersionSelectors', `[${index}] ${complaint}`);
  };
  const [consumer, branch, fallbackBranch, tag, fallbackTag, environment] = texts.map((key) =>
    written[key]?.length ? written[key] : undefined,
  );
  const { mainBranch, matchingBranch, latest, deployed, released, deployedOrReleased } = written;
  const live = deployed === true || released === true || deployedOrReleased === true || environment !== undefined;
  const asked = Object.entries({ mainBranch, matchingBranch, branch, tag, 'an environment': live }).filter(
    ([, value]) => value,
  );
  if (asked.length > 1) refuse(`asks for ${asked.map(([name]) => name).join(' and ')}. Write a selector for each`);
  if (fallbackTag !== undefined && !(tag && latest)) refuse('can have a fallbackTag only with a tag and latest: true');
  if (fallbackBranch !== undefined && !branch && !matchingBranch)
    refuse('can have a fallbackBranch only with a branch');
  if (latest === false && (branch || mainBranch || matchingBranch))
    refuse('cannot have latest: false, since a branch gives only its head');

  if (mainBranch) return { kind: 'main-branch', consumer };
  if (matchingBranch || branch) {
    const name = branch ?? providerBranch ?? refuse('has matchingBranch, which needs providerVersionBranch');
    return { kind: 'branch', name, fallback: fallbackBranch, consumer };
  }
  if (tag) return { kind: latest ? 'latest-tag' : 'all-tag', name: tag, fallback: fallbackTag, consumer };
  if (live) {
    const both = deployedOrReleased === true || Boolean(deployed) === Boolean(released);
    return {
      kind: 'live',
      as: both ? ['deployment', 'release'] : [deployed ? 'deployment' : 'release'],
      environment,
      consumer,
    };
  }
  if (latest) return { kind: 'latest', consumer };
  return refuse(
    'needs one of mainBranch, matchingBranch, branch, tag, latest, deployed, released, deployedOrReleased and environment',
  );
}
