import { BrokerClient } from '../../client/broker-client.js';
import { brokerPath } from '../../client/broker-path.js';
import type { LoadedSpec } from '../../client/spec-files.js';
import { InputError } from '../../contracts/input-error.js';
import type { SpecOptions } from './model.js';

interface Destination {
  readonly broker: BrokerClient;
  readonly path: string;
  readonly version: string;
}

export function destinationOf({ broker, provider, providerAppVersion: version }: SpecOptions): Destination {
  if (!provider || !version)
    throw new InputError('--publish needs --provider NAME and --provider-app-version VERSION.');
  if (!broker?.baseUrl)
    throw new InputError('No broker is named. Give --broker-base-url URL, or set PACT_BROKER_BASE_URL.');
  const path = brokerPath`/provider-contracts/provider/${provider}/publish`;
  return { broker: new BrokerClient({ ...broker, baseUrl: broker.baseUrl }), path, version };
}

/** Gives whether it was published, and says what came of it in `notices`. */
export async function publishSpec(
  { broker, path, version }: Destination,
  { spec, text, contentType }: LoadedSpec,
  proven: boolean,
  options: SpecOptions,
  notices: Set<string>,
): Promise<boolean> {
  const withheld = whyNotPublished(spec.kind, proven, options);
  if (withheld !== undefined) {
    notices.add(`The spec was not published, since ${withheld}.`);
    return false;
  }
  const { providerBranch: branch, providerTags: tags, buildUrl } = options;
  const selfVerificationResults = { success: proven, verifier: 'troth verify --spec' };
  const contract = {
    specification: spec.kind,
    contentType,
    content: Buffer.from(text).toString('base64'),
    selfVerificationResults,
  };
  await broker.request('POST', path, {
    json: { pacticipantVersionNumber: version, branch, tags, buildUrl, contract },
    repeatable: true,
  });
  notices.add(
    proven
      ? 'Published as proven.'
      : 'Published as not proven: it can stop a release, but cannot stand in for a replay.',
  );
  return true;
}

function whyNotPublished(kind: LoadedSpec['spec']['kind'], proven: boolean, options: SpecOptions): string | undefined {
  if (options.readOnly) return 'the run is read-only';
  if (options.filterDescription !== undefined) return 'the run is filtered';
  return kind === 'graphql' && !proven ? 'the broker takes any GraphQL schema as proven' : undefined;
}
