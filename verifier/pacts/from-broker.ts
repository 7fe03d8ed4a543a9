import { BrokerClient } from '../../client/broker-client.js';
import { BrokerError } from '../../client/broker-error.js';
import { brokerPath } from '../../client/broker-path.js';
import { listAt, textAt, valueAt } from '../../client/reply-fields.js';
import { InputError } from '../../contracts/input-error.js';
import type { Json } from '../../contracts/json.js';
import { pactFrom } from '../../contracts/pact/read.js';
import { readJson } from '../../contracts/read-json.js';
import { checkUrl } from '../check-options.js';
import { withoutCredentials } from '../http/address.js';
import type { VerifyOptions } from '../options.js';
import type { FoundPact } from './found-pact.js';

type Listed = Pick<FoundPact, 'pending' | 'notices'> & { readonly url: string | undefined };

const PARALLEL_FETCHES = 8;

/** The pacts that the selectors choose, or those that the provider version owes. */
export async function askBroker(options: VerifyOptions): Promise<FoundPact[]> {
  const broker = new BrokerClient({ ...options.broker, baseUrl: options.broker?.baseUrl ?? '' });
  const listed = await (options.owed ? listOwed(broker, options) : listSelected(broker, options));
  const found: FoundPact[] = [];
  for (let start = 0; start < listed.length; start += PARALLEL_FETCHES) {
    const batch = listed.slice(start, start + PARALLEL_FETCHES).map(async ({ url, ...status }) => {
      if (url === undefined) throw new BrokerError('The broker listed a pact without its URL.');
      return { ...(await fetchPact(broker, url)), ...status };
    });
    found.push(...(await Promise.all(batch)));
  }
  return found;
}

/** A pact URL from the user or from a webhook. Where a broker is named, its credentials go to no other host. */
export function fetchNamedPact(url: string, { broker }: VerifyOptions): Promise<FoundPact> {
  checkUrl(url, '--pact');
  const hasOwnCredentials = url !== withoutCredentials(url);
  const baseUrl = new URL('/', url).href;
  const client = new BrokerClient(hasOwnCredentials ? { baseUrl } : { ...broker, baseUrl: broker?.baseUrl || baseUrl });
  return fetchPact(client, withoutCredentials(url));
}

async function fetchPact(broker: BrokerClient, source: string): Promise<FoundPact> {
  const document = readJson((await broker.requestText('GET', source)).replace(/^\uFEFF/, ''), source);
  const url = textAt(document, '_links', 'pb:publish-verification-results', 'href');
  const providerUrl = textAt(document, '_links', 'pb:provider', 'href');
  const resultsTo = url && providerUrl ? { broker, url, providerUrl } : undefined;
  return { pact: pactFrom(document, source), source, pending: false, notices: [], resultsTo };
}

async function listSelected(broker: BrokerClient, options: VerifyOptions): Promise<Listed[]> {
  const { provider = '', consumerVersionSelectors, providerTags, includeWipPactsSince: since } = options;
  const includePendingStatus = options.enablePending === true || since !== undefined;
  const json = {
    consumerVersionSelectors: consumerVersionSelectors?.length ? consumerVersionSelectors : undefined,
    providerVersionBranch: options.providerBranch,
    providerVersionTags: providerTags?.length ? providerTags : undefined,
    includePendingStatus,
    includeWipPactsSince: since === undefined ? undefined : new Date(since).toISOString(),
  };
  let reply: Json;
  try {
    const path = brokerPath`/pacts/provider/${provider}/for-verification`;
    reply = await broker.request('POST', path, { json, repeatable: true });
  } catch (error) {
    if (!(options.ignoreNoPactsError && error instanceof BrokerError && error.status === 404)) throw error;
    // The provider is new to the broker, unless the URL is not that of a broker at all.
    await broker.request('GET', '/pacticipants');
    return [];
  }
  return listIn(valueAt(reply, '_embedded', 'pacts')).map((entry) => {
    const properties = valueAt(entry, 'verificationProperties');
    return {
      url: textAt(entry, '_links', 'self', 'href'),
      pending:
        valueAt(properties, 'wip') === true ||
        (valueAt(properties, 'pending') === true && options.enablePending === true),
      notices: listAt(properties, 'notices').map((each) => ({
        when: textAt(each, 'when') ?? '',
        text: textAt(each, 'text') ?? '',
      })),
    };
  });
}

async function listOwed(broker: BrokerClient, options: VerifyOptions): Promise<Listed[]> {
  const { provider = '', providerAppVersion: version = '' } = options;
  const path = brokerPath`/pacts/provider/${provider}/owed-verifications?providerVersion=${version}`;
  const owed = listIn(valueAt(await broker.request('GET', path), 'owed'));
  // A mistyped version owes nothing either, and that must not read as a pass.
  if (owed.length === 0) await broker.request('GET', brokerPath`/pacticipants/${provider}/versions/${version}`);
  const urls = new Set(owed.map((entry) => textAt(entry, 'pactUrl')));
  return [...urls].map((url) => ({ url, pending: false, notices: [] }));
}

function listIn(value: Json | undefined): Json[] {
  if (Array.isArray(value)) return value;
  throw new InputError("The reply holds no list of pacts. Check that the broker's base URL is right.");
}
