import { plural } from '../../contracts/text.js';
import type { Notice } from '../http/notices.js';
import { noSuchVersion, placeOf } from '../versions/describe.js';
import type { Selector } from '../versions/selectors.js';
import type { Pair } from './evidence.js';
import { explain, few, findingLine, mention, nameOf, useLine, type Explanation, type Situation } from './explain.js';
import type { Reason, Remark } from './reasons.js';
import type { Verdict } from './verdict.js';

const MAX_TOLD = 50;

export function headlineOf(
  { deployable }: Verdict,
  selectors: readonly Selector[],
  { named, target }: Situation,
): string {
  const subjects = selectors.flatMap((selector) => {
    const versions = named.filter(({ pacticipant }) => pacticipant === selector.pacticipant).map(nameOf);
    return versions.length > 0
      ? versions
      : [selector.pacticipant, selector.version ?? placeOf(selector)].filter(Boolean).join(' ');
  });
  const place = target?.environment ?? target?.tag ?? target?.branch;
  const move = place === undefined ? `be ${target?.mainBranch ? 'merged' : 'deployed'}` : `go to ${place}`;
  const subject = few([...new Set(subjects)])
    .join(', ')
    .replace(/, (?!and )([^,]*)$/, ' and $1');
  return deployable
    ? `Yes: ${subject} can ${move}.`
    : `No: ${subject} cannot ${move}${deployable === null ? ' yet' : ''}.`;
}

/** A spec can change in thousands of places, so only the first reasons are put into words. */
export function explainAll(reasons: readonly Reason[], situation: Situation): Explanation[] {
  return reasons.slice(0, MAX_TOLD).map((reason) => explain(reason, situation));
}

export function remarkNotices({ reasons, remarks }: Verdict, situation: Situation): Notice[] {
  const notices = remarks.slice(0, MAX_TOLD).map((remark) => noticeOf(remark, situation));
  const untold = [
    reasons.length > MAX_TOLD && plural(reasons.length - MAX_TOLD, 'more reason'),
    remarks.length > MAX_TOLD && plural(remarks.length - MAX_TOLD, 'more notice'),
  ].filter(Boolean);
  if (untold.length === 0) return notices;
  return [
    ...notices,
    { type: 'info', text: `Not shown: ${untold.join(' and ')}. The JSON output lists every breaking change.` },
  ];
}

function noticeOf(remark: Remark, situation: Situation): Notice {
  const warning = (text: string): Notice => ({ type: 'warning', text });
  const providerOf = ({ provider, providerName }: Pair): string =>
    provider ? mention(provider, situation) : providerName;
  switch (remark.kind) {
    case 'pair-ignored':
      return warning(
        `Ignored: ${mention(remark.pair.consumer, situation)} is not known to work with ${providerOf(remark.pair)}.`,
      );
    case 'spec-drifted': {
      const { consumer, replay, check } = remark.pair;
      const how = replay?.success ? 'passed a replay and fails against the spec' : 'failed a replay and fits the spec';
      const lines = few(check?.findings.map(findingLine) ?? [], 3).map((line) => `\n  ${line}`);
      return warning(
        `The spec of ${providerOf(remark.pair)} has drifted from its code: the pact of ${nameOf(consumer)} ${how}.${lines.join('')}`,
      );
    }
    case 'deprecated-in-use':
      return warning(
        `${mention(remark.pair.consumer, situation)} uses what ${providerOf(remark.pair)} has deprecated: ${few(remark.pair.check?.deprecated ?? []).join(', ')}.`,
      );
    case 'change-let-through': {
      const { location, message, approval, usedBy } = remark.change;
      const unapproved =
        usedBy.length > 0 || remark.candidate.policy === 'report'
          ? 'the policy only reports it'
          : 'no consumer there uses it';
      const why = approval
        ? `${approval.by ?? 'someone'} approved it on ${approval.at.slice(0, 10)}: ${approval.reason}`
        : unapproved;
      const uses = few(usedBy.map((use) => useLine(use, situation))).map((line) => `\n  ${line}`);
      return {
        type: usedBy.length > 0 ? 'warning' : 'info',
        text: `Breaking, and let through: ${location}: ${message} (${why}).${uses.join('')}`,
      };
    }
    case 'dangerous-change-in-use': {
      const { location, message, usedBy } = remark.change;
      return warning(
        [`Dangerous: ${location}: ${message}`, ...few(usedBy.map((use) => useLine(use, situation)))].join('\n  '),
      );
    }
    case 'not-a-major-version':
      return warning(
        `${nameOf(remark.candidate)} has a breaking change, but is not a new major version after ${remark.live.number} (semantic versioning).`,
      );
    case 'contracts-vanished':
      return warning(
        `${nameOf(remark.version)} has no contracts, but ${remark.previous}, the version before it on its branch, had some. Did its publish step fail?`,
      );
    case 'nothing-to-ignore':
      return warning(`There is nothing to ignore: ${noSuchVersion(remark.selector)}`);
    case 'no-target':
      return warning(
        'No environment was named, so this is judged against the latest versions, which may not be the live ones. Use --to-environment.',
      );
    case 'summary-only':
      return { type: 'info', text: 'This sums up past results. To gate a release, name a version and an environment.' };
  }
}
