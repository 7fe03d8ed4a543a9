import { halTime } from '../db/clock.js';
import { fromJsonText } from '../db/json.js';
import type { Placement } from '../gate/evidence.js';
import { link, selfOnly, type Links } from '../http/links.js';
import { displayNameOf, pacticipantMention, versionMention } from '../pacticipants/views.js';
import type { Deployment } from './deployments.js';
import type { Environment } from './queries.js';

export function environmentMention(links: Links, { uuid, name, ...environment }: Omit<Placement, 'kind'>): object {
  return {
    uuid,
    name,
    displayName: displayNameOf(name, environment.display_name),
    production: environment.production === 1,
    createdAt: halTime(environment.created_at),
    _links: selfOnly(links.environment(uuid), name),
  };
}

export function environmentView(links: Links, environment: Environment): object {
  const self = links.environment(environment.uuid);
  return {
    ...environmentMention(links, environment),
    contacts: environment.contacts === null ? undefined : fromJsonText(environment.contacts),
    updatedAt: environment.updated_at === null ? undefined : halTime(environment.updated_at),
    _links: {
      self: link(self, environment.name),
      'pb:currently-deployed-deployed-versions': link(`${self}/deployed-versions/currently-deployed`),
      'pb:currently-supported-released-versions': link(`${self}/released-versions/currently-supported`),
      'pb:environments': link(links.at('/environments')),
    },
  };
}

export function deploymentView(links: Links, deployment: Deployment): object {
  const { uuid, kind, pacticipant, ended_at: endedAt } = deployment;
  const ended = endedAt === null ? undefined : halTime(endedAt);
  const instance = deployment.application_instance === '' ? undefined : deployment.application_instance;
  return {
    uuid,
    ...(kind === 'release'
      ? { currentlySupported: !ended, supportEndedAt: ended }
      : { currentlyDeployed: !ended, target: instance, applicationInstance: instance, undeployedAt: ended }),
    recordedBy: deployment.recorded_by ?? undefined,
    endedBy: deployment.ended_by ?? undefined,
    createdAt: halTime(deployment.created_at),
    _embedded: {
      pacticipant: pacticipantMention(links, pacticipant),
      version: versionMention(links, pacticipant, deployment.version),
      environment: environmentView(links, deployment.environment),
    },
    _links: selfOnly(links.deployment(kind, uuid)),
  };
}
