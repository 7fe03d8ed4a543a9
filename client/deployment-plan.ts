import type { Json } from '../contracts/json.js';
import type { BrokerClient } from './broker-client.js';
import { oddReply } from './broker-error.js';
import { listAt, textAt, valueAt } from './reply-fields.js';
import { readReason, selectorParameters, type RefusalReason } from './verdict.js';

export interface PacticipantVersion {
  readonly pacticipant: string;
  readonly version: string;
}

export interface PlanQuestion {
  readonly versions: readonly PacticipantVersion[];
  readonly toEnvironment: string;
}

export interface DeploymentPlan {
  readonly possible: boolean;
  /** The versions of one step must go out together. */
  readonly steps: readonly { readonly deploy: readonly PacticipantVersion[] }[];
  readonly blockers: readonly RefusalReason[];
  /** The broker's whole reply. */
  readonly reply: Json;
}

export async function askPlan(broker: BrokerClient, question: PlanQuestion): Promise<DeploymentPlan> {
  const query = [
    `environment=${encodeURIComponent(question.toEnvironment)}`,
    ...selectorParameters('q', question.versions),
  ];
  const reply = await broker.request('GET', `/deployment-plan?${query.join('&')}`);
  const possible = valueAt(reply, 'possible');
  if (typeof possible !== 'boolean') throw oddReply(broker.baseUrl, 'plan');
  return {
    possible,
    steps: listAt(reply, 'steps').map((step) => ({ deploy: listAt(step, 'deploy').map(readVersion) })),
    blockers: listAt(reply, 'blockers').map(readReason),
    reply,
  };
}

function readVersion(each: Json): PacticipantVersion {
  return { pacticipant: textAt(each, 'pacticipant') ?? '', version: textAt(each, 'version') ?? '' };
}
