import { BrokerClient } from '../../client/broker-client.js';
import { BrokerError } from '../../client/broker-error.js';
import { brokerPath, pathSegment } from '../../client/broker-path.js';
import { listAt, textAt, valueAt } from '../../client/reply-fields.js';
import { readSpec, type Spec } from '../../contracts/analysis/specs.js';
import { InputError } from '../../contracts/input-error.js';
import type { Json } from '../../contracts/json.js';
import type { Pact } from '../../contracts/pact/model.js';
import { readPact } from '../../contracts/pact/read.js';
import { decodeText } from '../../contracts/text.js';
import type { StubOptions } from '../options.js';
import type { Contracts } from './sources.js';

/** One version of the provider: how a spec's route, the matrix and a message name it. */
interface Choice {
  readonly route: string;
  readonly selector?: Record<string, string>;
  readonly words: string;
}

export async function contractsInBroker(provider: string, options: StubOptions): Promise<Contracts> {
  const choice = choiceIn(options);
  if (!options.broker)
    throw new InputError('No broker is named. Give --broker-base-url URL, or set PACT_BROKER_BASE_URL.');
  const broker = new BrokerClient(options.broker);
  const specs = options.only === 'pacts' ? [] : await specsOf(broker, provider, choice);
  const pacts: Pact[] = [];
  for (const url of options.only === 'spec' ? [] : await pactUrlsOf(broker, provider, choice)) {
    pacts.push(readPact(await broker.requestText('GET', url), url));
  }
  if (specs.length + pacts.length > 0) return { specs, pacts };
  const kinds = { spec: 'spec', pacts: choice.selector ? 'verified pact' : 'pact' };
  const what = options.only ? kinds[options.only] : `${kinds.spec} and no ${kinds.pacts}`;
  throw new InputError(`The broker has no ${what} for ${provider}${choice.words}. Check the names, or publish one.`);
}

function choiceIn({ providerAppVersion: version, providerBranch: branch, environment }: StubOptions): Choice {
  if ([version, branch, environment].filter((each) => each !== undefined).length > 1) {
    throw new InputError('Give only one of --provider-app-version, --provider-branch and --environment.');
  }
  if (version !== undefined)
    return { route: `version/${pathSegment(version)}`, selector: { version }, words: ` ${version}` };
  if (branch !== undefined) {
    return {
      route: `branch/${pathSegment(branch)}/latest`,
      selector: { branch, latest: 'true' },
      words: ` on ${branch}`,
    };
  }
  if (environment === undefined) return { route: 'latest', words: '' };
  return {
    route: `environment/${pathSegment(environment)}/latest`,
    selector: { environment },
    words: ` in ${environment}`,
  };
}

async function specsOf(broker: BrokerClient, provider: string, { route, words }: Choice): Promise<Spec[]> {
  const reply = await orNothing(broker.request('GET', brokerPath`/provider-contracts/provider/${provider}/` + route));
  const source = `The spec of ${provider}${words}`;
  return Promise.all(
    listAt(reply, 'contracts').map((contract) => {
      const text = decodeText(Buffer.from(textAt(contract, 'content') ?? '', 'base64'), source);
      return readSpec(text, source, textAt(contract, 'specification') === 'graphql' ? 'graphql' : 'oas');
    }),
  );
}

/** For a chosen version, each consumer's newest pact that it has passed. Otherwise those that a verifier would be given. */
async function pactUrlsOf(broker: BrokerClient, provider: string, { selector }: Choice): Promise<string[]> {
  if (!selector) {
    const path = brokerPath`/pacts/provider/${provider}/for-verification`;
    const reply = await orNothing(broker.request('POST', path, { json: {}, repeatable: true }));
    return listAt(reply, '_embedded', 'pacts').flatMap((pact) => textAt(pact, '_links', 'self', 'href') ?? []);
  }
  const terms = Object.entries({ pacticipant: provider, ...selector });
  const query = terms.map(([key, value]) => `q[][${key}]=${encodeURIComponent(value)}`).join('&');
  const rows = listAt(await orNothing(broker.request('GET', `/matrix?${query}&latestby=cvp&limit=1000`)), 'matrix');
  const urls = new Map<string | undefined, string>();
  for (const row of rows) {
    const [consumer, url] = [textAt(row, 'consumer', 'name'), textAt(row, 'pact', '_links', 'self', 'href')];
    const hasPassed =
      textAt(row, 'provider', 'name') === provider && valueAt(row, 'verificationResult', 'success') === true;
    if (hasPassed && url?.includes('/pacts/') && !urls.has(consumer)) urls.set(consumer, url);
  }
  return [...urls.values()];
}

function orNothing(reply: Promise<Json>): Promise<Json> {
  return reply.catch((error: unknown) => {
    if (error instanceof BrokerError && error.status === 404) return null;
    throw error;
  });
}
