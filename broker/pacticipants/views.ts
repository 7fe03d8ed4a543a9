import { halTime } from '../db/clock.js';
import { link, selfOnly, template, type Links } from '../http/links.js';
import type { ListedPacticipant } from './listing.js';

/** "order-history" is shown as "Order History" until someone says otherwise. */
export function displayNameOf(name: string, given: string | null): string {
  const words = name.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2').split(/[-_\s]+/);
  return given ?? words.map((word) => word.replace(/^\p{Ll}/u, (letter) => letter.toUpperCase())).join(' ');
}

export function pacticipantMention(links: Links, name: string): object {
  return { name, _links: selfOnly(links.pacticipant(name)) };
}

export function versionMention(links: Links, pacticipant: string, number: string): object {
  return { number, _links: selfOnly(links.version(pacticipant, number), number) };
}

export function pacticipantView(links: Links, pacticipant: ListedPacticipant, moreLinks: object = {}): object {
  const { name, latestVersion, labels } = pacticipant;
  const self = links.pacticipant(name);
  const latest = latestVersion === null ? undefined : versionMention(links, name, latestVersion);
  return {
    name,
    displayName: displayNameOf(name, pacticipant.display_name),
    repositoryUrl: pacticipant.repository_url ?? undefined,
    repositoryName: pacticipant.repository_name ?? undefined,
    repositoryNamespace: pacticipant.repository_namespace ?? undefined,
    mainBranch: pacticipant.main_branch ?? undefined,
    breakingChangePolicy: pacticipant.breaking_change_policy,
    updatedAt: halTime(pacticipant.updated_at),
    createdAt: halTime(pacticipant.created_at),
    _embedded: {
      latestVersion: latest,
      labels: labels.map((label) => ({ name: label, _links: selfOnly(links.label(name, label), label) })),
      'latest-version': latest && { ...latest, name: latestVersion },
    },
    _links: {
      self: link(self),
      'pb:versions': link(`${self}/versions`),
      'pb:branches': link(`${self}/branches`),
      'pb:version': template(`${self}/versions/{version}`),
      'pb:version-tag': template(`${self}/versions/{version}/tags/{tag}`),
      'pb:branch-version': template(`${self}/branches/{branch}/versions/{version}`),
      'pb:label': template(`${self}/labels/{label}`),
      versions: link(`${self}/versions`),
      'pb:can-i-deploy-badge': template(`${self}/latest-version/{tag}/can-i-deploy/to/{environmentTag}/badge`),
      'pb:can-i-deploy-branch-to-environment-badge': template(
        `${self}/branches/{branch}/latest-version/can-i-deploy/to-environment/{environment}/badge`,
      ),
      'troth:approvals': link(`${self}/approvals`),
      ...moreLinks,
    },
  };
}
