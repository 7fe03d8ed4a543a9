import { halTime } from '../db/clock.js';
import { link, template, type Link, type Links } from '../http/links.js';
import type { Reply } from '../http/route.js';
import { readMetadata } from './metadata.js';
import type { PublishedPact } from './queries.js';

type Names = Pick<PublishedPact, 'provider' | 'consumer' | 'version'>;

export const pactTitle = ({ provider, consumer, version }: Names): string =>
  `Pact between ${consumer} (${version}) and ${provider}`;

export function pactLink(links: Links, pact: Names): Link {
  return link(links.publication(pact.provider, pact.consumer, pact.version), pactTitle(pact));
}

/** The stored text is sent as it is, which keeps its numbers' spelling and costs no parsing. */
export function pactReply(links: Links, pact: PublishedPact, content: string, metadata?: string): Reply {
  const added = JSON.stringify({ createdAt: halTime(pact.createdAt), _links: pactLinks(links, pact, metadata) });
  return { status: 200, body: `${content.slice(0, -1)},${added.slice(1)}` };
}

function pactLinks(links: Links, pact: PublishedPact, metadata: string | undefined): object {
  const { provider, consumer, version, hash } = pact;
  const self = pactLink(links, pact);
  const integration = links.integration('pacts', provider, consumer);
  const content = links.pactContent(provider, consumer, hash);
  const versionUrl = links.version(consumer, version);
  const versions = readMetadata(metadata).consumerVersions;
  const [name, number] = [consumer, version].map(encodeURIComponent);
  return {
    self,
    'pb:consumer': link(links.pacticipant(consumer), consumer),
    'pb:consumer-version': link(versionUrl, version),
    'pb:consumer-versions': (versions.length > 0 ? versions : [version]).map((each) =>
      link(links.version(consumer, each), each),
    ),
    'pb:provider': link(links.pacticipant(provider), provider),
    'pb:pact-version': link(content, hash),
    'pb:latest-pact-version': link(`${integration}/latest`),
    'pb:all-pact-versions': link(`${integration}/versions`),
    'pb:latest-untagged-pact-version': link(`${integration}/latest-untagged`),
    'pb:latest-tagged-pact-version': template(`${integration}/latest/{tag}`),
    'pb:previous-distinct': link(`${self.href}/previous-distinct`),
    'pb:diff-previous-distinct': link(`${self.href}/diff/previous-distinct`),
    'pb:diff': template(`${content}/diff/pact-version/{pactVersion}`),
    'pb:pact-webhooks': link(links.integration('webhooks', provider, consumer)),
    'pb:consumer-webhooks': link(links.at(`/webhooks/consumer/${name}`)),
    'pb:tag-prod-version': link(`${versionUrl}/tags/prod`),
    'pb:tag-version': template(`${versionUrl}/tags/{tag}`),
    'pb:publish-verification-results': link(
      `${links.pactContent(provider, consumer, hash, metadata && encodeURIComponent(metadata))}/verification-results`,
    ),
    'pb:latest-verification-results': link(`${content}/verification-results/latest`),
    'pb:triggered-webhooks': link(`${self.href}/triggered-webhooks`),
    'pb:matrix-for-consumer-version': link(
      links.at(`/matrix?q[][pacticipant]=${name}&q[][version]=${number}&latestby=cvpv`),
    ),
  };
}
