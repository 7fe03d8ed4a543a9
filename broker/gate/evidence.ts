import type { Change, ContractKind, SpecKind } from '../../contracts/findings.js';
import type { Time } from '../db/clock.js';
import type { DeploymentKind, Flag, Policy, RefKind } from '../db/tables.js';

/** A version, with where it stands now. */
export interface Version {
  readonly id: number;
  readonly pacticipantId: number;
  readonly pacticipant: string;
  readonly policy: Policy;
  readonly mainBranch: string | null;
  readonly number: string;
  readonly buildUrl: string | null;
  readonly createdAt: Time;
  readonly updatedAt: Time;
  readonly refs: readonly Ref[];
  /** One for each of its deployments and releases that has not ended. */
  readonly live: readonly Placement[];
  readonly specs: readonly Spec[];
}

export interface Ref {
  readonly kind: RefKind;
  readonly name: string;
  readonly createdAt: Time;
  readonly isHead: boolean;
}

export interface Placement {
  readonly kind: DeploymentKind;
  /** The rest describes the environment. */
  readonly uuid: string;
  readonly name: string;
  readonly display_name: string | null;
  readonly production: Flag;
  readonly created_at: Time;
}

export interface Spec {
  readonly kind: SpecKind;
  readonly hash: string;
  readonly proven: Flag;
  readonly publishedAt: Time;
}

export interface Contract {
  readonly id: number;
  readonly kind: ContractKind;
  readonly hash: string;
  /** When this consumer version published it. */
  readonly publishedAt: Time;
}

/** One contract of a consumer version, and a provider version that would have to keep it. */
export interface Pair {
  readonly consumer: Version;
  readonly contract: Contract;
  readonly providerName: string;
  /** Null when the provider has no version there at all. */
  readonly provider: Version | null;
  /** The newest result. */
  readonly replay: Replay | null;
  /** Null when the provider version has no spec. */
  readonly check: StaticCheck | null;
}

export interface Replay {
  readonly id: number;
  readonly success: boolean;
  readonly at: Time;
  /** Descriptions of the interactions that failed, as far as the verifier told. */
  readonly failures: readonly string[];
}

export interface StaticCheck {
  /** `unproven`: it fits a document that the code is not known to follow. `incomplete`: not all could be checked. */
  readonly outcome: 'passed' | 'failed' | 'unproven' | 'incomplete';
  readonly findings: readonly Finding[];
  readonly deprecated: readonly string[];
}

export interface Finding {
  readonly interaction: string | null;
  readonly message: string;
}

/** A candidate's spec of one kind, against that of a version which is there now. */
export interface Comparison {
  readonly candidate: Version;
  readonly live: Version;
  readonly spec: Spec;
  readonly result:
    | { readonly kind: 'compared'; readonly changes: readonly UsedChange[]; readonly unread: readonly UnreadContract[] }
    | { readonly kind: 'no-spec'; readonly changeId: string; readonly approval: Approval | null }
    | { readonly kind: 'failed'; readonly problem: string };
}

/** A change that is not safe. */
export interface UsedChange extends Change {
  readonly approval: Approval | null;
  readonly usedBy: readonly Use[];
}

export interface Use {
  readonly consumer: Version;
  readonly interactions: readonly string[];
}

/** A contract whose use of the changes could not be worked out. */
export interface UnreadContract {
  readonly consumer: Version;
  readonly problem: string;
}

export interface Approval {
  readonly reason: string;
  readonly by: string | null;
  readonly at: Time;
}

export interface Evidence {
  readonly pairs: readonly Pair[];
  readonly comparisons: readonly Comparison[];
}
