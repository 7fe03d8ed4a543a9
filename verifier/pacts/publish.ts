import { brokerPath } from '../../client/broker-path.js';
import type { VerifyOptions } from '../options.js';
import type { InteractionResult, VerificationMismatch } from '../results.js';
import type { FoundPact } from './found-pact.js';

type Destination = NonNullable<FoundPact['resultsTo']>;

/** The branch and the tags go first: webhooks and the pending status read them when the result arrives. */
export async function publishResult(
  { broker, url, providerUrl }: Destination,
  { success, interactions }: { readonly success: boolean; readonly interactions: readonly InteractionResult[] },
  { providerAppVersion: version = '', providerBranch: branch, providerTags: tags = [], buildUrl }: VerifyOptions,
): Promise<void> {
  const labels = [
    ...(branch ? [brokerPath`/branches/${branch}/versions/${version}`] : []),
    ...tags.map((tag) => brokerPath`/versions/${version}/tags/${tag}`),
  ];
  for (const path of labels) await broker.request('PUT', providerUrl + path, { json: {} });
  const json = {
    success,
    providerApplicationVersion: version,
    buildUrl,
    verifiedBy: { implementation: 'Troth' },
    testResults: interactions.map(testResultOf),
  };
  await broker.request('POST', url, { json, repeatable: true });
}

function testResultOf({ id, description, success, mismatches, errors }: InteractionResult): object {
  return {
    interactionId: id,
    interactionDescription: description,
    success,
    mismatches: mismatches.map(publishedMismatch),
    exceptions: errors.map((message) => ({ message })),
  };
}

/** `attribute` and `identifier` are what the Pact Broker's pages show. */
function publishedMismatch({ path, expected, actual, message }: VerificationMismatch): object {
  const [, attribute = 'body', identifier = path] = /^(status|header|metadata)(?:\.(.*))?$/s.exec(path) ?? [];
  return { attribute, identifier, description: message, path, expected, actual };
}
