import type { ExportRecord } from '../../contracts/export-file/records.js';
import { uniqueBy } from '../../contracts/group-by.js';
import type { Json } from '../../contracts/json.js';
import type { BrokerClient } from '../broker-client.js';
import { brokerPath } from '../broker-path.js';
import { listAt, textAt, valueAt } from '../reply-fields.js';
import { listOf, optionalText, requiredText, timeIn } from './source.js';

export type Live = ExportRecord<'deployment'>;

export interface Places {
  readonly environments: readonly ExportRecord<'environment'>[];
  readonly live: readonly Live[];
}

/** A Pact Broker lists what is live, and not what has been. One from before environments has no link to them. */
export async function readEnvironments(source: BrokerClient): Promise<Places> {
  const hasAny = valueAt(await source.request('GET', '/'), '_links', 'pb:environments') !== undefined;
  const environments = (hasAny ? await listOf(source, '/environments', 'environments') : []).map(environmentOf);
  const lists: Live[][] = [];
  for (const { uuid, name } of environments) {
    const path = brokerPath`/environments/${uuid}`;
    const deployed = await listOf(source, `${path}/deployed-versions/currently-deployed`, 'deployedVersions');
    const released = await listOf(source, `${path}/released-versions/currently-supported`, 'releasedVersions');
    lists.push(
      deployed.map((item) => liveOf(item, 'deployment', name)),
      released.map((item) => liveOf(item, 'release', name)),
    );
  }
  const live = uniqueBy(lists.flat(), ({ uuid }) => uuid);
  return { environments, live: live.sort((a, b) => Date.parse(a.createdAt) - Date.parse(b.createdAt)) };
}

function environmentOf(item: Json): ExportRecord<'environment'> {
  return {
    type: 'environment',
    uuid: requiredText(item, 'uuid'),
    name: requiredText(item, 'name'),
    displayName: optionalText(item, 'displayName'),
    production: valueAt(item, 'production') === true,
    contacts: valueAt(item, 'contacts') == null ? null : listAt(item, 'contacts'),
    createdAt: timeIn(item, 'createdAt'),
    updatedAt: optionalText(item, 'updatedAt') && timeIn(item, 'updatedAt'),
  };
}

function liveOf(item: Json, kind: Live['kind'], environment: string): Live {
  return {
    type: 'deployment',
    uuid: requiredText(item, 'uuid'),
    kind,
    pacticipant: requiredText(item, '_embedded', 'pacticipant', 'name'),
    version: requiredText(item, '_embedded', 'version', 'number'),
    environment,
    applicationInstance: textAt(item, 'applicationInstance') ?? textAt(item, 'target') ?? '',
    recordedBy: null,
    createdAt: timeIn(item, 'createdAt'),
    endedBy: null,
    endedAt: null,
  };
}
