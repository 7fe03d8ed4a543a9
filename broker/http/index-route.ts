import { hal, route, type Route } from './route.js';

const integration = '/pacts/provider/{provider}/consumer/{consumer}';
const pacticipant = '/pacticipants/{pacticipant}';

/** Clients pick their code path by which relations exist. */
const relations: Readonly<Record<string, string>> = {
  self: '',
  'pb:publish-pact': `${integration}/version/{consumerApplicationVersion}`,
  'pb:publish-contracts': '/contracts/publish',
  'pb:latest-pact-versions': '/pacts/latest',
  'pb:tagged-pact-versions': `${integration}/tag/{tag}`,
  'pb:branch-pact-versions': `${integration}/branch/{branch}`,
  'pb:latest-branch-pact-versions': `${integration}/branch/{branch}/latest/versions`,
  'pb:main-branch-pact-versions': `${integration}/branch/versions`,
  'pb:latest-main-branch-pact-versions': `${integration}/branch/latest/versions`,
  'pb:provider-pacts-with-main-branch': '/pacts/provider/{provider}/branch',
  'pb:provider-pacts-with-branch': '/pacts/provider/{provider}/branch/{branch}',
  'pb:latest-provider-pacts-with-main-branch': '/pacts/provider/{provider}/branch/latest',
  'pb:latest-provider-pacts-with-branch': '/pacts/provider/{provider}/branch/{branch}/latest',
  'pb:pacticipants': '/pacticipants',
  'pb:pacticipant': pacticipant,
  'pb:latest-provider-pacts': '/pacts/provider/{provider}/latest',
  'pb:latest-provider-pacts-with-tag': '/pacts/provider/{provider}/latest/{tag}',
  'pb:provider-pacts-with-tag': '/pacts/provider/{provider}/tag/{tag}',
  'pb:provider-pacts': '/pacts/provider/{provider}',
  'pb:latest-version': `${pacticipant}/latest-version`,
  'pb:latest-tagged-version': `${pacticipant}/latest-version/{tag}`,
  'pb:webhooks': '/webhooks',
  'pb:webhook': '/webhooks/{uuid}',
  'pb:integrations': '/integrations',
  'pb:pacticipant-version-tag': `${pacticipant}/versions/{version}/tags/{tag}`,
  'pb:pacticipant-branch': `${pacticipant}/branches/{branch}`,
  'pb:pacticipant-branch-version': `${pacticipant}/branches/{branch}/versions/{version}`,
  'pb:pacticipant-version': `${pacticipant}/versions/{version}`,
  'pb:metrics': '/metrics',
  'pb:can-i-deploy-pacticipant-version-to-tag': '/can-i-deploy?pacticipant={pacticipant}&version={version}&to={tag}',
  'pb:can-i-deploy-pacticipant-version-to-environment':
    '/can-i-deploy?pacticipant={pacticipant}&version={version}&environment={environment}',
  'pb:provider-pacts-for-verification': '/pacts/provider/{provider}/for-verification',
  'beta:provider-pacts-for-verification': '/pacts/provider/{provider}/for-verification',
  'pb:environments': '/environments',
  'pb:environment': '/environments/{uuid}',
  'pf:publish-provider-contract': '/provider-contracts/provider/{provider}/publish',
  'troth:owed-verifications': '/pacts/provider/{provider}/owed-verifications',
};

/** Where the Pact Broker's link differs from what its address implies. */
const asThePactBrokerHasIt: Readonly<Record<string, object>> = {
  'pb:tagged-pact-versions': { templated: false },
  'beta:provider-pacts-for-verification': { name: 'beta' },
};

export const indexRoute: Route = route('GET', '/', {
  summary: 'The links that clients start from',
  handle: ({ links }) =>
    hal({
      _links: Object.fromEntries(
        Object.entries(relations).map(([relation, path]) => [
          relation,
          { href: links.at(path), templated: path.includes('{'), ...asThePactBrokerHasIt[relation] },
        ]),
      ),
    }),
});
