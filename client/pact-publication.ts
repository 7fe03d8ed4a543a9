import { groupBy } from '../contracts/group-by.js';
import { InputError } from '../contracts/input-error.js';
import { writeJson, type Json, type JsonObject } from '../contracts/json.js';
import { mergePacts, type Clash } from '../contracts/pact/merge.js';
import type { BrokerClient } from './broker-client.js';
import { oddReply } from './broker-error.js';
import { readPactsToPublish, type PactToPublish } from './pacts-to-publish.js';
import { valueAt } from './reply-fields.js';

export interface PactPublication {
  /** Pact files, folders of them, or glob patterns. */
  readonly paths: readonly string[];
  /** The consumer's version. */
  readonly version: string;
  readonly branch?: string;
  readonly tags?: readonly string[];
  readonly buildUrl?: string;
  /** Adds to the pacts that this version already has, where other content would be refused. */
  readonly merge?: boolean;
}

/** A request body for each consumer. Every file is read and checked before any is sent. */
export async function preparePublication(
  publication: PactPublication,
  warn?: (line: string) => void,
): Promise<JsonObject[]> {
  const { paths, version, branch, tags = [], buildUrl, merge } = publication;
  const pacts = await readPactsToPublish(paths, warn);
  return [...groupBy(pacts, (pact) => pact.consumer)].map(([consumerName, ofConsumer]) => ({
    pacticipantName: consumerName,
    pacticipantVersionNumber: version,
    tags: [...tags],
    branch,
    buildUrl,
    contracts: [...groupBy(ofConsumer, (pact) => pact.provider)].map(([providerName, ofPair]) => ({
      consumerName,
      providerName,
      specification: 'pact',
      contentType: 'application/json',
      content: Buffer.from(writeJson(mergePacts(ofPair, refuseClash))).toString('base64'),
      onConflict: merge ? 'merge' : undefined,
    })),
  }));
}

/** `pact-broker` keeps both of two stateless interactions that share a description. */
function refuseClash({ earlier, later, description, hasState }: Clash<PactToPublish>): void {
  if (!hasState) return;
  throw new InputError(
    `${earlier.path} and ${later.path} both have ${writeJson(description)} in the same provider state, with different content. ` +
      'Give one another description, or fix any random data in it.',
  );
}

/** A version's pact may be published again with the same content, so the request is safe to repeat. */
export async function sendPublication(broker: BrokerClient, json: JsonObject): Promise<Json> {
  const reply = await broker.request('POST', '/contracts/publish', { json, repeatable: true });
  if (['notices', 'logs', '_links'].some((key) => valueAt(reply, key) !== undefined)) return reply;
  throw oddReply(broker.baseUrl, 'record of the publication');
}
