import { InputError } from '../contracts/input-error.js';
import type { Json } from '../contracts/json.js';
import type { BrokerClient } from './broker-client.js';
import { oddReply } from './broker-error.js';
import { countAt, listAt, textAt, valueAt } from './reply-fields.js';

/** One or more versions of a pacticipant. */
export interface VersionSelector {
  readonly pacticipant: string;
  readonly version?: string;
  /** Only the newest of the versions that the other fields choose. */
  readonly latest?: boolean;
  readonly branch?: string;
  readonly mainBranch?: boolean;
  readonly tag?: string;
}

/** With no target, one version is checked against the latest of the others, and several against each other. */
export interface DeployQuestion {
  readonly versions: readonly VersionSelector[];
  readonly toEnvironment?: string;
  readonly toTag?: string;
  readonly toMainBranch?: boolean;
  readonly ignore?: readonly VersionSelector[];
  /** The most rows that the reply's matrix may have. */
  readonly limit?: number;
}

export interface RefusalReason {
  readonly kind: string;
  /** May have several lines. */
  readonly message: string;
  readonly waitingHelps: boolean;
  /** A command to run. */
  readonly next: string | null;
}

export interface DeployVerdict {
  /** True only when the broker said yes. Unknown is not deployable. */
  readonly deployable: boolean;
  /** How many pairs have no result yet. */
  readonly unknown: number;
  /** Troth gives these. A Pact Broker explains itself only in the reply's `notices`. */
  readonly reasons: readonly RefusalReason[];
  /** The broker's whole reply. */
  readonly reply: Json;
}

export async function askVerdict(broker: BrokerClient, question: DeployQuestion): Promise<DeployVerdict> {
  refuseBareNames(question.versions);
  const reply = await broker.request('GET', `/matrix?${matrixQuery(question)}`);
  const deployable = valueAt(reply, 'summary', 'deployable');
  if (typeof deployable !== 'boolean' && deployable !== null) throw oddReply(broker.baseUrl, 'verdict');
  return {
    deployable: deployable === true,
    unknown: countAt(reply, 'summary', 'unknown'),
    reasons: listAt(reply, 'reasons').map(readReason),
    reply,
  };
}

/** A broker takes a bare name for all of its versions, which is not what a pipeline with an unset variable meant to ask. */
function refuseBareNames(versions: readonly VersionSelector[]): void {
  if (versions.length === 0) throw new InputError('No version is named. Give at least one.');
  const bare = versions.find(isBareName);
  if (bare) throw new InputError(`No version of ${bare.pacticipant} is named. Give its version, branch or tag.`);
}

export function isBareName({ version, latest, tag, branch, mainBranch }: VersionSelector): boolean {
  return !(version || latest || tag || branch || mainBranch);
}

export function readReason(reason: Json): RefusalReason {
  return {
    kind: textAt(reason, 'kind') ?? '',
    message: textAt(reason, 'message') ?? '',
    waitingHelps: valueAt(reason, 'waitingHelps') === true,
    next: textAt(reason, 'next') ?? null,
  };
}

function matrixQuery({ versions, toEnvironment, toTag, toMainBranch, ignore = [], limit }: DeployQuestion): string {
  const isAlone = versions.length === 1;
  const settings = {
    latestby: isAlone ? 'cvp' : 'cvpv',
    limit,
    environment: toEnvironment,
    latest: toTag !== undefined || toMainBranch === true || (isAlone && toEnvironment === undefined),
    tag: toTag,
    mainBranch: toMainBranch,
  };
  return [...selectorParameters('q', versions), ...parameters(settings), ...selectorParameters('ignore', ignore)].join(
    '&',
  );
}

/** In a Rack-style query a selector starts where a key repeats, so each must start with the key that all have. */
export function selectorParameters(list: string, selectors: readonly VersionSelector[]): string[] {
  return selectors.flatMap(({ pacticipant, version, latest, tag, branch, mainBranch }) =>
    parameters({ pacticipant, version, latest, tag, branch, mainBranch }, (key) => `${list}[][${key}]`),
  );
}

function parameters(
  values: Record<string, string | number | boolean | undefined>,
  nameOf = (key: string): string => key,
): string[] {
  return Object.entries(values).flatMap(([key, value]) => {
    if (value === '') throw new InputError(`The ${key} in the question is empty. Is a variable not set?`);
    return value === undefined || value === false
      ? []
      : `${encodeURIComponent(nameOf(key))}=${encodeURIComponent(value)}`;
  });
}
