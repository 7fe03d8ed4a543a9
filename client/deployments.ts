import { InputError } from '../contracts/input-error.js';
import type { Json, JsonObject } from '../contracts/json.js';
import type { BrokerClient } from './broker-client.js';
import { BrokerError, oddReply } from './broker-error.js';
import { brokerPath } from './broker-path.js';
import { listAt, textAt, valueAt } from './reply-fields.js';

export interface Release {
  readonly pacticipant: string;
  readonly version: string;
  readonly environment: string;
}

export interface Deployment extends Release {
  /** Tells apart copies that run side by side. A deployment replaces the one before it on the same instance. */
  readonly applicationInstance?: string;
}

export type Undeployment = Omit<Deployment, 'version'>;

export function recordDeployment(broker: BrokerClient, deployment: Deployment): Promise<Json> {
  const { applicationInstance } = deployment;
  // Older Pact Brokers know the instance only as `target`.
  return record(broker, 'deployed-versions', deployment, { applicationInstance, target: applicationInstance });
}

export function recordRelease(broker: BrokerClient, release: Release): Promise<Json> {
  return record(broker, 'released-versions', release, {});
}

export async function recordUndeployment(broker: BrokerClient, undeployment: Undeployment): Promise<Json[]> {
  const { pacticipant, environment, applicationInstance } = undeployment;
  const live = await listLive(broker, undeployment, 'deployed-versions/currently-deployed', 'deployedVersions');
  const chosen = live.filter((deployment) => instanceOf(deployment) === applicationInstance);
  if (chosen.length > 0) return end(broker, 'deployed-versions', chosen, { currentlyDeployed: false });
  if (live.length === 0)
    throw new InputError(`${pacticipant} is not deployed to ${environment}, so there is nothing to undeploy.`);
  const describe = (instance?: string): string =>
    instance === undefined ? 'with no application instance' : `as application instance "${instance}"`;
  throw new InputError(
    `${pacticipant} is not deployed to ${environment} ${describe(applicationInstance)}. ` +
      `It is there ${live.map(instanceOf).map(describe).join(', and ')}. Choose one of these.`,
  );
}

export async function recordSupportEnded(broker: BrokerClient, release: Release): Promise<Json[]> {
  const { pacticipant, version, environment } = release;
  const live = await listLive(broker, release, 'released-versions/currently-supported', 'releasedVersions');
  const chosen = live.filter((each) => versionOf(each) === version);
  if (chosen.length > 0) return end(broker, 'released-versions', chosen, { currentlySupported: false });
  const next = live.length > 0 ? `These are: ${live.map(versionOf).join(', ')}.` : 'No version of it is.';
  throw new InputError(`${pacticipant} ${version} is not a supported release in ${environment}. ${next}`);
}

export const versionOf = (record: Json): string => textAt(record, '_embedded', 'version', 'number') ?? '';

const instanceOf = (record: Json): string | undefined =>
  textAt(record, 'applicationInstance') ?? textAt(record, 'target');

async function record(broker: BrokerClient, kind: string, release: Release, json: JsonObject): Promise<Json> {
  const uuid = await environmentUuid(broker, release.environment);
  const path = brokerPath`/pacticipants/${release.pacticipant}/versions/${release.version}/${kind}/environment/${uuid}`;
  return broker.request('POST', path, { json }).catch((error: unknown) => {
    if (!(error instanceof BrokerError) || error.status !== 404) throw error;
    const next =
      'A version exists once its build has published something, or has run "troth create-or-update-version".';
    throw new BrokerError(`${error.message}\n${next}`, error);
  });
}

async function listLive(broker: BrokerClient, where: Undeployment, path: string, key: string): Promise<Json[]> {
  const environment = brokerPath`/environments/${await environmentUuid(broker, where.environment)}`;
  const reply = await broker.request(
    'GET',
    `${environment}/${path}?pacticipant=${encodeURIComponent(where.pacticipant)}`,
  );
  // A Pact Broker's filter may ignore letter case, and only the named pacticipant's records may be ended.
  const live = listAt(reply, '_embedded', key).filter(
    (each) => textAt(each, '_embedded', 'pacticipant', 'name') === where.pacticipant,
  );
  // The broker's 404 for a mistyped name says more than an empty list does.
  if (live.length === 0) await broker.request('GET', brokerPath`/pacticipants/${where.pacticipant}`);
  return live;
}

function end(broker: BrokerClient, kind: string, records: Json[], json: JsonObject): Promise<Json[]> {
  const options = { json, contentType: 'application/merge-patch+json' };
  return Promise.all(
    records.map((each) => broker.request('PATCH', brokerPath`/${kind}/${textAt(each, 'uuid') ?? ''}`, options)),
  );
}

async function environmentUuid(broker: BrokerClient, name: string): Promise<string> {
  const environments = valueAt(await broker.request('GET', '/environments'), '_embedded', 'environments');
  if (!Array.isArray(environments)) throw oddReply(broker.baseUrl, 'list of environments');
  const names = environments.map((each) => textAt(each, 'name') ?? '');
  const uuid = textAt(environments[names.indexOf(name)], 'uuid');
  if (uuid !== undefined) return uuid;
  const { missingEnvironment } = await import('./missing-environment.js');
  throw missingEnvironment(name, names);
}
