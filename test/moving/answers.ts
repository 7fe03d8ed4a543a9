import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { writeExport } from '../../contracts/export-file/frame.js';
import { branches, environments, tags } from './histories.js';

const part = encodeURIComponent;

/** Each is `[pacticipant, number]`. A pacticipant's come newest first. */
export async function versionsIn(broker) {
  const all = [];
  for (const { name } of (await broker.get('/pacticipants'))._embedded.pacticipants) {
    const { versions } = (await broker.get(`/pacticipants/${part(name)}/versions`))._embedded;
    all.push(...versions.map(({ number }) => [name, number]));
  }
  return all.sort(([a], [b]) => (a === b ? 0 : a < b ? -1 : 1));
}

/** What a matrix reply decides, and on what grounds. The order of its lists rests on ids, which are a database's own. */
export const verdictOf = ({ summary: { reason, ...summary }, reasons, breakingChanges, matrix }) => ({
  ...summary,
  reasons: reasons.map(({ kind }) => kind).sort(),
  changes: breakingChanges.map(({ id, blocking }) => `${id} ${blocking ? 'blocks' : 'passes'}`).sort(),
  rows: matrix
    .filter(({ verificationResult }) => verificationResult)
    .map(({ consumer, provider, verificationResult, evidence }) =>
      [consumer.name, consumer.version.number, provider.name, provider.version.number]
        .concat(verificationResult.success, evidence)
        .join(' | '),
    )
    .sort(),
});

const targets = [
  ...environments.map((name) => `environment=${name}`),
  `tag=${part(tags[0])}&latest=true`,
  'mainBranch=true&latest=true',
  'latest=true',
];

const selections = [
  [],
  [{ latest: true }],
  [{ deployedOrReleased: true }, { tag: tags[1], latest: true, fallbackTag: tags[0] }],
  [{ branch: branches[1], fallbackBranch: 'main' }],
];

const askers = [
  {},
  ...[...branches, 'new'].map((providerVersionBranch) => ({ providerVersionBranch })),
  ...tags.map((tag) => ({ providerVersionTags: [tag] })),
];

/** Every verdict on these versions and every choice of pacts to verify, by question. */
export async function answersOf(broker, versions = undefined) {
  const [verdicts, toVerify] = [{}, {}];
  const asked = versions ?? (await versionsIn(broker));
  for (const [name, number] of asked) {
    const replies = targets.map((target) =>
      broker.get(`/matrix?q[][pacticipant]=${part(name)}&q[][version]=${part(number)}&latestby=cvpv&${target}`),
    );
    for (const [index, reply] of (await Promise.all(replies)).entries())
      verdicts[`${name} ${number} to ${targets[index]}`] = verdictOf(reply);
  }
  for (const name of new Set(asked.map(([each]) => each))) {
    for (const consumerVersionSelectors of selections) {
      const asking = askers.map(async (asker) => {
        const question = { consumerVersionSelectors, ...asker, includeWipPactsSince: '2020-01-01' };
        const { _embedded } = await broker.call('POST', `/pacts/provider/${part(name)}/for-verification`, question);
        toVerify[`${name} ${JSON.stringify(question)}`] = _embedded.pacts.map(
          ({ shortDescription, verificationProperties: { pending, wip }, _links }) =>
            [_links.self.href.replace(broker.url, ''), shortDescription, pending, wip].join(' | '),
        );
      });
      await Promise.all(asking);
    }
  }
  return { verdicts, toVerify };
}

/** The kinds of answer among these, to show that a history was worth comparing. */
export const varietyOf = ({ verdicts }) =>
  new Set(Object.values(verdicts).flatMap(({ deployable, reasons }) => [deployable, ...reasons]));

export const exportOf = async (broker) => (await fetch(`${broker.url}/export`)).text();

/** Every record of an export, in an order that does not rest on a database's collation. */
export const recordsIn = (file) =>
  file
    .trim()
    .split('\n')
    .filter((line) => !/^\{"type":"(header|checkpoint|end)"/.test(line))
    .sort();

/** A sound export of these records, which are objects or lines. */
export async function framed(records) {
  const parsed = records.map((record) => (typeof record === 'string' ? JSON.parse(record) : record));
  return text(Readable.from(writeExport(parsed)));
}
