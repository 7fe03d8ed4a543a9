import { halTime } from '../db/clock.js';
import type { DeploymentKind, RefKind } from '../db/tables.js';
import type { Environment } from '../environments/queries.js';
import type { Version } from '../gate/evidence.js';
import { link, selfOnly, template, type Link, type Links } from '../http/links.js';

export function refViews(links: Links, { pacticipant, number, refs }: Version, kind: RefKind): object[] {
  return refs
    .filter((ref) => ref.kind === kind)
    .map(({ name, isHead }) => ({
      name,
      latest: isHead,
      _links: selfOnly(links.refVersion(pacticipant, number, kind, name), name),
    }));
}

/** `providers` are those that the version has a pact with. */
export function versionView(
  links: Links,
  version: Version,
  providers: readonly string[],
  environments?: readonly Environment[],
): object {
  const { pacticipant, number } = version;
  const self = links.version(pacticipant, number);
  const liveAs = (kind: DeploymentKind): Link[] => {
    const places = new Map(version.live.filter((place) => place.kind === kind).map(({ uuid, name }) => [uuid, name]));
    return [...places].map(([uuid, name]) => link(links.environment(uuid), name));
  };
  const recording = (records: string): Link[] =>
    (environments ?? []).map(({ uuid, name }) =>
      link(`${self}/${records}/environment/${encodeURIComponent(uuid)}`, name),
    );
  return {
    number,
    buildUrl: version.buildUrl ?? undefined,
    updatedAt: halTime(version.updatedAt),
    createdAt: halTime(version.createdAt),
    _embedded: { branchVersions: refViews(links, version, 'branch'), tags: refViews(links, version, 'tag') },
    _links: {
      self: link(self, number),
      'pb:pacticipant': link(links.pacticipant(pacticipant), pacticipant),
      'pb:tag': template(`${self}/tags/{tag}`),
      'pb:latest-verification-results-where-pacticipant-is-consumer': link(
        links.at(
          `/verification-results/consumer/${encodeURIComponent(pacticipant)}/version/${encodeURIComponent(number)}/latest`,
        ),
      ),
      'pb:pact-versions': providers.map((provider) =>
        link(
          links.publication(provider, pacticipant, number),
          `Pact between ${pacticipant} (${number}) and ${provider}`,
        ),
      ),
      'pb:deployed-environments': liveAs('deployment'),
      'pb:released-environments': liveAs('release'),
      ...(environments && {
        'pb:record-deployment': recording('deployed-versions'),
        'pb:record-release': recording('released-versions'),
      }),
      'troth:specs': version.specs.length > 0 ? link(links.specs(pacticipant, number)) : undefined,
    },
  };
}
