import type { ExportRecord } from '../../contracts/export-file/records.js';
import { uniqueBy } from '../../contracts/group-by.js';
import type { Json } from '../../contracts/json.js';
import type { BrokerClient } from '../broker-client.js';
import { absentIfNotFound } from '../broker-error.js';
import { brokerPath } from '../broker-path.js';
import { listAt, textAt, valueAt } from '../reply-fields.js';
import { fewAtOnce, listOf, MoreThanPacts, optionalText, requiredText, timeIn } from './source.js';

type Entry = ExportRecord<'ref-version'>;

/** The providers that each version links to a pact with, by the version's number. */
export type Versions = Map<string, readonly string[]>;

/** A pacticipant of the source's list, with its labels, versions, branches and tags. It fills `versions`. */
export async function* readPacticipant(
  source: BrokerClient,
  item: Json,
  versions: Versions,
): AsyncGenerator<ExportRecord> {
  const pacticipant = requiredText(item, 'name');
  const createdAt = timeIn(item, 'createdAt');
  yield {
    type: 'pacticipant',
    name: pacticipant,
    displayName: optionalText(item, 'displayName'),
    repositoryUrl: optionalText(item, 'repositoryUrl'),
    repositoryName: optionalText(item, 'repositoryName'),
    repositoryNamespace: optionalText(item, 'repositoryNamespace'),
    mainBranch: optionalText(item, 'mainBranch'),
    breakingChangePolicy:
      (['all', 'report'] as const).find((each) => each === textAt(item, 'breakingChangePolicy')) ?? 'used',
    createdAt,
    updatedAt: timeIn(item, 'updatedAt', 'createdAt'),
  };
  for (const label of listAt(item, '_embedded', 'labels'))
    yield { type: 'label', pacticipant, name: requiredText(label, 'name'), createdAt };

  // The list is newest first, so a version that is published meanwhile only makes a page repeat another's last.
  const path = brokerPath`/pacticipants/${pacticipant}`;
  const listed = await listOf(source, `${path}/versions`, 'versions', '?page=1&size=100');
  const entries: Entry[] = [];
  for (const each of uniqueBy(listed, (version) => textAt(version, 'number')).reverse()) {
    const own = { pacticipant, version: requiredText(each, 'number'), createdAt: timeIn(each, 'createdAt') };
    if (valueAt(each, '_links', 'troth:specs') !== undefined) throw new MoreThanPacts();
    versions.set(own.version, providersOf(each));
    const updatedAt = timeIn(each, 'updatedAt', 'createdAt');
    yield { type: 'version', ...own, buildUrl: optionalText(each, 'buildUrl'), updatedAt };
    entries.push(...refsOf(each).map((ref): Entry => ({ type: 'ref-version', ...own, ...ref })));
  }

  for (const branch of (await listOf(source, `${path}/branches`, 'branches').catch(absentIfNotFound)) ?? [])
    yield {
      type: 'ref',
      pacticipant,
      kind: 'branch',
      name: requiredText(branch, 'name'),
      createdAt: timeIn(branch, 'createdAt'),
    };
  const firsts = new Set(uniqueBy(entries, ({ kind, name }) => `${kind} ${name}`));
  yield* fewAtOnce([...firsts], (entry) => withOwnTime(source, entry));
  yield* entries.filter((entry) => !firsts.has(entry));
}

function providersOf(version: Json): string[] {
  return listAt(version, '_links', 'pb:pact-versions').flatMap((link) => {
    const name = /\/pacts\/provider\/([^/]+)\/consumer\//.exec(textAt(link, 'href') ?? '')?.[1];
    return name === undefined ? [] : decodeURIComponent(name);
  });
}

/** Before a version could be on several branches, it had a `branch`. */
function refsOf(version: Json): Pick<Entry, 'kind' | 'name'>[] {
  const names = (list: string): string[] => listAt(version, '_embedded', list).map((ref) => requiredText(ref, 'name'));
  const branches = new Set([...names('branchVersions'), optionalText(version, 'branch') ?? []].flat());
  return [
    ...[...branches].map((name) => ({ kind: 'branch' as const, name })),
    ...names('tags').map((name) => ({ kind: 'tag' as const, name })),
  ];
}

/** Whether a pact is pending depends on when a branch or tag got its first version, which the list does not say. */
async function withOwnTime(source: BrokerClient, entry: Entry): Promise<Entry> {
  const { pacticipant, version, kind, name } = entry;
  const path =
    kind === 'tag'
      ? brokerPath`/pacticipants/${pacticipant}/versions/${version}/tags/${name}`
      : brokerPath`/pacticipants/${pacticipant}/branches/${name}/versions/${version}`;
  const reply = await source.request('GET', path).catch(absentIfNotFound);
  return textAt(reply, 'createdAt') === undefined ? entry : { ...entry, createdAt: timeIn(reply, 'createdAt') };
}
