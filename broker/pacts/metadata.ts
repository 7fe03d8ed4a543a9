import { faultOfName } from '../http/names.js';

/** Why a pact was fetched. It travels in the pact's URL, and from there into the URL that takes the result. */
export interface PactMetadata {
  readonly consumerVersions: readonly string[];
  readonly wip?: boolean;
}

/** Keeps a URL short when one content has many live versions. */
const MAX_VERSIONS = 5;

export function writeMetadata({ consumerVersions, wip }: PactMetadata): string {
  const fields = consumerVersions.slice(0, MAX_VERSIONS).map((number) => `cvn=${encodeURIComponent(number)}`);
  return Buffer.from((wip ? [...fields, 'w=true'] : fields).join('&')).toString('base64url');
}

/** Anything that it does not know, as in a link that a Pact Broker made, is passed over. */
export function readMetadata(text = ''): PactMetadata {
  const fields = new URLSearchParams(Buffer.from(text, 'base64url').toString());
  const consumerVersions = fields.getAll('cvn').filter((number) => faultOfName(number) === undefined);
  return { consumerVersions, wip: fields.get('w') === 'true' };
}
