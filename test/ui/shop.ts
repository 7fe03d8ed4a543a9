import { writeMetadata } from '../../broker/pacts/metadata.js';
import { pageRoutes } from '../../broker/ui/page-routes.js';
import { ordersDocument } from '../broker/orders-specs.js';
import { canIDeploy, given, pactPath, versionPath } from '../support/given.js';

const part = encodeURIComponent;

/**
 * Fills a broker so that every page has something to show, and gives their addresses.
 * All that a user controls goes through `say`, which is given a plain word for it.
 */
export async function openShop(broker, say = (word) => word) {
  const [web, billing, orders, production, main, tag] = 'web billing orders prod main rc'.split(' ').map(say);
  const [v1, v2, v3, total, fax] = 'v1 v2 v3 total fax'.split(' ').map(say);
  const reading = (description, field) => ({
    description: say(description),
    providerStates: [{ name: say('state'), params: { id: say('parameter') } }],
    request: { method: 'GET', path: `/orders/${part(say('path'))}`, headers: { 'X-Shop': say('header') } },
    response: {
      status: 200,
      headers: { 'Content-Type': 'application/json' },
      body: { [field]: 1 },
      matchingRules: { body: { '$.*': { matchers: [{ match: 'regex', regex: `1|${say('rule')}` }] } } },
    },
  });
  const place = { branch: main };
  const operations = `query Show { order(note: ${JSON.stringify(say('argument'))}) { id } }`;
  const schema = 'type Query { order(note: String): Order } type Order { id: ID, lines: Int }';
  const failure = {
    success: false,
    buildUrl: say('build'),
    verifiedBy: { implementation: say('verifier') },
    testResults: [
      {
        interactionDescription: say('test'),
        success: false,
        mismatches: [{ path: say('place'), description: say('why'), expected: say('wanted'), actual: say('got') }],
        exceptions: [{ message: say('error') }],
      },
    ],
  };
  await given(broker)
    .version(web, v1, place)
    .pact(billing, v1, orders, { interactions: [reading('bill', total)], ...place })
    .spec(orders, v1, ordersDocument(['id', total, fax]), place)
    .spec(orders, v1, schema, place)
    .verified(orders, v1, place)
    .pact(web, v1, orders, { interactions: [reading('show', 'id')], ...place })
    .operations(web, v1, orders, operations, place)
    .verified(orders, v1, place)
    .deployed(orders, v1, production, { instance: say('instance') })
    .deployed(billing, v1, production)
    .released(web, v1, production)
    .pact(web, v2, orders, { interactions: [reading('list', 'id')], ...place })
    .spec(orders, v2, ordersDocument(['id']), place)
    .spec(orders, v2, schema, place)
    .pact(web, v3, orders, { interactions: [reading('track', 'id')], tags: [tag], ...place })
    .verified(orders, v2, { ...failure, ...place })
    .tagged(orders, v1, tag);
  for (const name of [web, billing, orders]) {
    const details = { mainBranch: main, displayName: say('display'), repositoryUrl: say('repository') };
    await broker.call('PATCH', `/pacticipants/${part(name)}`, details);
  }
  await broker.call('PUT', `/pacticipants/${part(orders)}/labels/${part(say('label'))}`, {});
  await broker.call('PATCH', versionPath(orders, v1), { buildUrl: say('pipeline') });
  const [{ uuid }] = (await broker.get(`/environments?name=${part(production)}`))._embedded.environments;
  await broker.call('PUT', `/environments/${uuid}`, { name: production, displayName: say('title'), production: true });
  const { breakingChanges } = await canIDeploy(broker, orders, v2, production);
  await broker.call('POST', `/pacticipants/${part(orders)}/approvals`, {
    changeIds: breakingChanges.filter(({ blocking }) => !blocking).map(({ id }) => id),
    reason: say('excuse'),
    approvedBy: say('approver'),
  });

  const { _links } = await broker.get(pactPath(web, v3, orders));
  const [, hash] = /pact-version\/(\w+)/.exec(_links['pb:publish-verification-results'].href);
  const metadata = writeMetadata({ consumerVersions: [v3] });
  const values = {
    ...{ pacticipant: orders, provider: orders, consumer: web, version: v1, consumerVersion: v1, branch: main },
    ...{ tag, providerTag: tag, to: tag, environment: production, label: say('label') },
    ...{ uuid, hash, metadata, id: 'latest' },
  };
  const addressOf = ({ path }) => path.replace(/:(\w+)/g, (_, name) => part(values[name]));
  const asking = (path, query) => `${path}?${new URLSearchParams(query)}`;
  const plan = (...versions) =>
    asking('/deployment-plan', [
      ['environment', production],
      ...versions.flatMap(([name, version]) => [
        ['q[][pacticipant]', name],
        ['q[][version]', version],
      ]),
    ]);
  const questions = [
    ...[v1, v2].map((version) => asking('/can-i-deploy', { pacticipant: orders, version, environment: production })),
    asking('/can-i-deploy', { pacticipant: orders }),
    asking('/can-i-deploy', { pacticipant: orders, version: v1 }),
    asking('/matrix', { 'q[][pacticipant]': orders }),
    asking('/network', { environment: production }),
    plan([orders, v1], [billing, v1]),
    plan([orders, v2]),
    pactPath(web, v2, orders),
    `/provider-contracts/provider/${part(orders)}/version/${part(v2)}`,
    `/provider-contracts/provider/${part(orders)}/version/${part(v2)}/consumer/${part(billing)}/version/${part(v1)}/check`,
  ];
  const routes = pageRoutes.filter(({ path }) => !path.includes('badge'));
  const distinct = routes.filter(({ handle }, index) => handle !== routes[index - 1]?.handle);
  return {
    /** One address for each route. */
    everyPage: [...routes.map(addressOf), ...questions],
    /** One address for each kind of page. */
    everyKind: [...distinct.map(addressOf), ...questions],
    badges: pageRoutes.filter(({ path }) => path.includes('badge')).map(addressOf),
  };
}

/** A word with all that could end a text, an attribute or an element. */
export const withMarkup = (word) => `${word}"'></title><x-x>&lt;`;
