import { integerBetween, pick, seededRandom } from '../../contracts/random.js';
import { ordersDocument, reading } from '../broker/orders-specs.js';
import { canIDeploy, given, pactPath, versionPath } from '../support/given.js';

export const names = ['web', 'Bücher & Co+', 'a/b 100% "😀"'];
export const environments = ['production', 'staging'];
export const branches = ['main', 'feat/ä+1'];
export const tags = ['prod', 'rc 1/2'];
const fields = ['id', 'total', 'note'];
const part = encodeURIComponent;

/** Later versions sort before earlier ones, so nothing may rely on the order of their numbers. */
const numberOf = (index) => [`${99 - index}`, `${99 - index}.0+é/${index}`, `${99 - index} rc?#&`][index % 3];

/**
 * Plays a seeded history against a broker. With `pactsOnly`, it holds only what a Pact Broker's API can show. `builds`
 * weighs new versions against the other steps, and `pause` runs between steps.
 */
export async function playHistory(
  broker,
  seed,
  { steps = 70, builds = 6, pactsOnly = false, pause = () => undefined } = {},
) {
  const random = seededRandom(seed);
  const one = (items) => pick(items, random);
  const chance = (odds) => random() < odds;
  const story = () => given(broker);
  const versions = new Map(names.map((name) => [name, []]));
  const [pacts, published] = [[], new Set()];
  const isFirst = (...key) => published.size < published.add(key.join('\n')).size;
  const known = (name) => (chance(0.6) ? versions.get(name).at(-1) : one(versions.get(name)));
  const someFields = () => fields.filter((field) => field === 'id' || chance(0.7));

  async function build(name) {
    const [number, branch] = [numberOf(versions.get(name).length), one([...branches, 'main', null])];
    versions.get(name).push(number);
    await story().version(name, number, { branch });
    for (const provider of names.filter((other) => (other === name ? chance(0.05) : chance(0.45)))) {
      await story().pact(name, number, provider, { ...reading(one(fields)), branch });
      pacts.push({ consumer: name, number, provider });
    }
    if (chance(0.6)) for (const pact of pacts.filter(({ provider }) => provider === name).slice(-3)) await verify(pact);
  }

  async function verify({ consumer, number, provider }) {
    const { _links, interactions } = await broker.get(pactPath(consumer, number, provider));
    const wip = !pactsOnly && chance(0.2) ? `/metadata/${Buffer.from('w=true').toString('base64url')}` : '';
    const providerApplicationVersion = known(provider);
    if (providerApplicationVersion === undefined) return;
    for (let runs = integerBetween(1, 2, random); runs > 0; runs--) {
      const success = chance(0.75);
      const testResults = [{ interactionId: interactions[0]._id, success }];
      const url = _links['pb:publish-verification-results'].href.replace(
        /(\/metadata\/[^/]*)?(?=\/verification-results$)/,
        wip,
      );
      await broker.call('POST', url, { success, providerApplicationVersion, testResults });
    }
  }

  async function end(name) {
    const { _links } = one((await broker.get('/environments'))._embedded.environments);
    const [relation, list, field] = one([
      ['pb:currently-deployed-deployed-versions', 'deployedVersions', 'currentlyDeployed'],
      ['pb:currently-supported-released-versions', 'releasedVersions', 'currentlySupported'],
    ]);
    const live = one((await broker.get(`${_links[relation].href}?pacticipant=${part(name)}`))._embedded[list]);
    if (live) await broker.call('PATCH', live._links.self.href, { [field]: false });
  }

  async function approve(name) {
    for (const number of versions.get(name).slice(-4)) {
      const change = one((await canIDeploy(broker, name, number, one(environments))).breakingChanges);
      const approval = { changeIds: [change?.id], reason: 'Nobody reads it.\nReally.' };
      if (change) await broker.call('POST', `/pacticipants/${part(name)}/approvals`, approval);
    }
  }

  const usual = [
    [builds, build],
    [6, () => pacts.length > 0 && verify(one(pacts.slice(-12)))],
    [
      3,
      (name) => story().deployed(name, known(name), one(environments), { instance: one([undefined, 'blue', 'é/2']) }),
    ],
    [1, (name) => story().released(name, known(name), one(environments))],
    [2, (name) => story().tagged(name, known(name), one(tags))],
    [1, (name) => story().version(name, known(name), { branch: one(branches) })],
    [1, end],
    [1, (name) => broker.call('PUT', `/pacticipants/${part(name)}/labels/${part(one(tags))}`, {})],
    [1, (name) => broker.send('DELETE', `${versionPath(name, known(name))}/tags/${part(one(tags))}`)],
  ];
  const once = (kind, publish) => (name) => {
    const number = known(name);
    return isFirst(kind, name, number) && publish(name, number);
  };
  const schema = () => `type Query { ${someFields().join(': Int ')}: Int }`;
  const other = (name) => one(names.filter((each) => each !== name));
  const ofTroth = [
    [3, once('oas', (...version) => story().spec(...version, ordersDocument(someFields()), { proven: chance(0.8) }))],
    [2, once('schema', (...version) => story().spec(...version, schema()))],
    [1, once('query', (name, number) => story().operations(name, number, other(name), `query Q { ${one(fields)} }`))],
    [1, (name) => story().policy(name, one(['used', 'all', 'report']))],
    [2, approve],
  ];
  const moves = [...usual, ...(pactsOnly ? [] : ofTroth)].flatMap(([weight, move]) => Array(weight).fill(move));

  for (const name of environments) await story().environment(name);
  for (let step = 0; step < steps; step++) {
    pause();
    await (step < names.length ? build(names[step]) : one(moves)(one(names)));
  }
  if (!pactsOnly) for (const name of names) await approve(name);
}

/** `HISTORIES=30 npx vitest run test/moving` tries more of them. */
export const seeds = (name) =>
  Array.from({ length: Number(process.env.HISTORIES ?? 1) }, (_, index) => `${name}-${index}`);
