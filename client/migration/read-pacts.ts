import type { ExportRecord } from '../../contracts/export-file/records.js';
import { uniqueBy } from '../../contracts/group-by.js';
import { InputError } from '../../contracts/input-error.js';
import { isJsonObject, writeJson } from '../../contracts/json.js';
import { identifyPact } from '../../contracts/pact/identity.js';
import { readJson } from '../../contracts/read-json.js';
import type { BrokerClient } from '../broker-client.js';
import { oddReply } from '../broker-error.js';
import { brokerPath } from '../broker-path.js';
import { textAt } from '../reply-fields.js';
import { readResults, type Content } from './read-results.js';
import type { Versions } from './read-pacticipant.js';
import { changedMeanwhile, fewAtOnce, listOf, requiredText, timeIn } from './source.js';
import type { WorkFolder } from './work-folder.js';

/** What reading the source has come to so far. */
export interface Reading {
  readonly source: BrokerClient;
  readonly folder: WorkFolder;
  /** Each pacticipant's versions. What belongs to a later version is left for a later copy. */
  readonly versions: ReadonlyMap<string, Versions>;
}

export interface Integration {
  readonly consumer: string;
  readonly provider: string;
}

/** A build may go on adding to its pact for a while. After that, a pact is the same for as long as its time is. */
const SETTLED_AFTER_MS = 3_600_000;

/** An integration's pacts and their results. */
export async function* readPacts(reading: Reading, integration: Integration): AsyncGenerator<ExportRecord> {
  const { source, folder, versions } = reading;
  const { consumer, provider } = integration;
  const path = brokerPath`/pacts/provider/${provider}/consumer/${consumer}`;
  const listed = (await listOf(source, `${path}/versions`, 'pacts'))
    .map((item) => ({
      consumerVersion: requiredText(item, '_embedded', 'consumerVersion', 'number'),
      createdAt: timeIn(item, 'createdAt'),
    }))
    .filter(({ consumerVersion }) => versions.get(consumer)?.has(consumerVersion));
  if (listed.length > 0 && !versions.has(provider))
    throw changedMeanwhile(`${provider} is not among the pacticipants.`);
  // A version that lost its pact on the way would need nothing of the provider, and so could be deployed.
  const found = new Set(listed.map(({ consumerVersion }) => consumerVersion));
  for (const [version, providers] of versions.get(consumer) ?? []) {
    if (providers.includes(provider) && !found.has(version))
      throw changedMeanwhile(`The pact of ${consumer} ${version} with ${provider} is not in their list of pacts.`);
  }

  async function fetchPact(consumerVersion: string): Promise<string> {
    const pact = readJson(await source.requestText('GET', path + brokerPath`/version/${consumerVersion}`), 'The pact');
    const sha = /\/pact-version\/(\w+)/.exec(
      textAt(pact, '_links', 'pb:publish-verification-results', 'href') ?? '',
    )?.[1];
    if (!isJsonObject(pact) || sha === undefined)
      throw oddReply(source.baseUrl, `pact of ${consumer} ${consumerVersion}`);
    const { hash, document } = identifyPact({ ...pact, _links: undefined, createdAt: undefined });
    await folder.remembered(`${path} ${hash}`, () => Promise.resolve(writeJson(document)));
    return `${hash} ${sha}`;
  }

  const publications = fewAtOnce(uniqueBy(listed, (each) => each.consumerVersion).reverse(), async (publication) => {
    const { consumerVersion, createdAt } = publication;
    const isSettled = Date.now() - Date.parse(createdAt) > SETTLED_AFTER_MS;
    const fetch = (): Promise<string> => fetchPact(consumerVersion);
    const names = await (isSettled ? folder.remembered(`${path} ${createdAt} ${consumerVersion}`, fetch) : fetch());
    const [hash = '', sha = ''] = names.split(' ');
    return { ...publication, hash, sha };
  });
  const contents = new Map<string, Content>();
  const written = new Set<string>();
  for await (const { hash, sha, consumerVersion, createdAt } of publications) {
    if (!written.has(hash)) {
      const lost = new InputError(
        `A file is missing from ${folder.path}. Delete that folder, and run the command again.`,
      );
      const content = await folder.remembered(`${path} ${hash}`, () => Promise.reject(lost));
      yield { type: 'contract', ...integration, kind: 'pact', hash, createdAt, content };
    }
    written.add(hash);
    contents.set(sha, { hash, sha, consumerVersion });
    yield { type: 'publication', ...integration, consumerVersion, hash, createdAt };
  }
  yield* readResults(reading, integration, [...contents.values()]);
}
