import { isToWebhook } from '../../contracts/findings.js';
import { oneLine, plural } from '../../contracts/text.js';
import type { Links } from '../http/links.js';
import { noSuchVersion, placeOf } from '../versions/describe.js';
import type { VersionFilter } from '../versions/selectors.js';
import type { Finding, Pair, Use, Version } from './evidence.js';
import { approving, pactUrl, PROVIDER_URL, publishingSpec, troth, verifying } from './next-commands.js';
import type { ChangeReason, PairReason, Reason } from './reasons.js';

/** A reason in words. The first line of `message` says what is wrong, and its last line what to do. */
export interface Explanation {
  readonly kind: Reason['kind'];
  readonly message: string;
  readonly waitingHelps: boolean;
  /** A command to run. */
  readonly next: string | null;
}

export interface Situation {
  readonly links: Links;
  readonly named: readonly Version[];
  readonly target: VersionFilter | undefined;
  /** A version of the other party with which this pair would hold. */
  readonly wayOut?: (pair: Pair) => Version | undefined;
}

export const nameOf = ({ pacticipant, number }: Version): string => `${pacticipant} ${number}`;

/** `billing 1.4.2 (live in production)`, for a version that the question did not name. */
export function mention(version: Version, { named, target }: Situation): string {
  if (target === undefined || named.some(({ id }) => id === version.id)) return nameOf(version);
  return `${nameOf(version)} (${[target.latest && 'latest', placeOf(target)].filter(Boolean).join(' ')})`;
}

export function explain(reason: Reason, situation: Situation): Explanation {
  const { lines, advice, waitingHelps = false, next = null } = wordsFor(reason, situation);
  const [first, ...details] = lines;
  const closing = `${waitingHelps ? 'Waiting may help.' : 'Waiting will not help.'} ${advice}`;
  return {
    kind: reason.kind,
    message: [first, ...details.map((line) => `  ${line}`), closing].join('\n'),
    waitingHelps,
    next,
  };
}

interface Words {
  readonly lines: readonly string[];
  readonly advice: string;
  readonly waitingHelps?: boolean;
  readonly next?: string | null;
}

function wordsFor(reason: Reason, situation: Situation): Words {
  if (reason.kind === 'version-missing') {
    return {
      lines: [noSuchVersion(reason.selector)],
      advice: 'Check how it is spelled, and that its build has published a contract, a spec or a result first.',
      next: troth('describe-version', { pacticipant: reason.selector.pacticipant, latest: true }),
    };
  }
  if (!('pair' in reason)) return changeWords(reason, situation);
  const words = pairWords(reason, situation);
  const other = situation.wayOut?.(reason.pair);
  if (other === undefined) return words;
  const isProvider = other.pacticipant === reason.pair.providerName;
  const first = `deploy ${nameOf(other)} first; ${isProvider ? 'it has passed this pact' : 'its contract holds with this version'}.`;
  const environment = situation.target?.environment;
  const asking =
    environment &&
    troth('can-i-deploy', { pacticipant: other.pacticipant, version: other.number, 'to-environment': environment });
  return {
    ...words,
    advice: `${words.advice} Or ${first}`,
    next: words.waitingHelps ? words.next : (asking ?? words.next),
  };
}

function pairWords(reason: PairReason, situation: Situation): Words {
  const { consumer, provider, providerName, contract, check } = reason.pair;
  const thing = `the ${contract.kind === 'pact' ? 'pact' : 'operations'} of ${mention(consumer, situation)}`;
  if (provider === null) {
    const environment = situation.target?.environment;
    const where = situation.target
      ? ['has no version', placeOf(situation.target)].filter(Boolean).join(' ')
      : 'has no result for it';
    return {
      lines: [`${nameOf(consumer)} needs ${providerName}, which ${where}.`],
      advice: environment
        ? `Deploy ${providerName} there, or record the deployment if it is there already.`
        : `Verify ${thing} with a version of ${providerName} that counts here.`,
      next: environment
        ? `${troth('record-deployment', { pacticipant: providerName, environment })} --version "$VERSION"`
        : `${troth('verify', { pact: pactUrl(reason.pair, situation.links), publish: true })} --provider-app-version "$VERSION" ${PROVIDER_URL}`,
    };
  }
  const subject = mention(provider, situation);
  const remedy = `Fix ${providerName}, or release a ${consumer.pacticipant} that does not need this.`;
  const findings = few((check?.findings ?? []).map(findingLine));
  switch (reason.kind) {
    case 'verification-failed':
      return {
        lines: [
          `${subject} failed ${thing}.`,
          ...few(reason.interactions.map((description) => `"${oneLine(description)}" failed`)),
        ],
        advice: remedy,
        next: verifying(reason.pair, provider, situation.links, false),
      };
    case 'spec-incompatible':
      return { lines: [`The spec of ${subject} does not fit ${thing}.`, ...findings], advice: remedy };
    case 'spec-unproven':
      return {
        lines: [
          `${subject} has not verified ${thing}. Its OpenAPI document fits, but is not proven to match the code.`,
        ],
        advice:
          'Verify the pact, or publish the document with --verification-success once the code has been tested against it.',
        waitingHelps: true,
        next: verifying(reason.pair, provider, situation.links),
      };
    default:
      return contract.kind === 'pact'
        ? {
            lines: [
              `${subject} has not verified ${thing}.${findings.length > 0 ? ' Its spec cannot settle it:' : ''}`,
              ...findings,
            ],
            advice: `If no build of ${nameOf(provider)} is about to verify it, run that version and verify it now.`,
            waitingHelps: true,
            next: verifying(reason.pair, provider, situation.links),
          }
        : {
            lines: [`${subject} has no GraphQL schema that settles ${thing}.`, ...findings],
            advice: "Publish that version's schema.",
            waitingHelps: true,
            next: publishingSpec(provider, 'schema.graphql'),
          };
  }
}

function changeWords(reason: ChangeReason, situation: Situation): Words {
  if (reason.kind === 'analysis-failed' || reason.kind === 'spec-missing') {
    const { candidate, live, spec } = reason.comparison;
    const [thing, file] =
      spec.kind === 'oas' ? ['OpenAPI document', 'openapi.yaml'] : ['GraphQL schema', 'schema.graphql'];
    if (reason.kind === 'analysis-failed') {
      const lines = [
        `The ${thing} of ${nameOf(candidate)} could not be compared with that of ${mention(live, situation)}.`,
        reason.problem,
      ];
      return { lines, advice: 'Remove the cause, and ask again.' };
    }
    return {
      lines: [
        `${nameOf(candidate)} has published no ${thing}, and ${mention(live, situation)} has one, so what changes is not known.`,
      ],
      advice: `Publish it. If it is gone on purpose: ${approving(candidate, reason.changeId)}`,
      waitingHelps: true,
      next: publishingSpec(candidate, file),
    };
  }
  const { candidate, change } = reason;
  const heading = `${change.location}: ${change.message}`;
  const next = approving(candidate, change.id);
  if (reason.kind === 'breaking-change') {
    const why =
      candidate.policy === 'all'
        ? 'its policy blocks every breaking change'
        : `${isToWebhook(change) ? 'no contract shows who receives a webhook' : 'none of its consumers is there'}, so who uses this is not known`;
    return {
      lines: [heading, `${nameOf(candidate)} makes this change, and ${why}`],
      advice: 'Undo the change, or approve it.',
      next,
    };
  }
  const [user = '', ...others] = new Set(change.usedBy.map(({ consumer }) => consumer.pacticipant));
  const release =
    others.length > 0
      ? 'versions of these consumers that do'
      : `${/^[aeio]/i.test(user) ? 'an' : 'a'} ${user} that does`;
  const advice = `Undo the change, or first release ${release} not use it.`;
  const lines = [
    heading,
    ...few(
      change.usedBy.map((use) => useLine(use, situation)),
      20,
    ),
  ];
  return reason.approvable
    ? { lines, advice: `${advice} If it is safe all the same, approve it.`, next }
    : { lines, advice };
}

export function useLine({ consumer, interactions }: Use, situation: Situation): string {
  return `${mention(consumer, situation)} uses it in ${few(
    interactions.map((description) => `"${oneLine(description)}"`),
    3,
  ).join(', ')}`;
}

export const findingLine = ({ interaction, message }: Finding): string =>
  oneLine(interaction === null ? message : `"${interaction}": ${message}`);

export function few(lines: readonly string[], most = 5): string[] {
  return lines.length <= most ? [...lines] : [...lines.slice(0, most), `and ${plural(lines.length - most, 'other')}`];
}
