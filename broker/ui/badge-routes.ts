import { route, type Route } from '../http/route.js';
import { integrationPath } from '../pacts/routes.js';

const badges = () => import('./badges.js');
const pacticipant = '/pacticipants/:pacticipant';

/** The Pact Broker's addresses. They go before `…/latest/:tag`, which would take "badge" for a tag. */
export const badgeRoutes: Route[] = [
  ...(['latest', 'latest/:tag', 'latest-untagged'] as const).map((which) =>
    route('GET', `${integrationPath}/${which}/badge`, {
      summary: 'A badge with the latest result of the latest pact',
      handle: async (call) => (await badges()).pactBadge(call, { untagged: which === 'latest-untagged' }),
    }),
  ),
  route('GET', '/matrix/provider/:provider/latest/:providerTag/consumer/:consumer/latest/:tag/badge', {
    summary: 'A badge that says whether the latest versions with two tags work together',
    handle: async (call) => (await badges()).matrixBadge(call),
  }),
  ...(
    [
      `${pacticipant}/branches/:branch/latest-version/can-i-deploy/to-environment/:environment/badge`,
      `${pacticipant}/latest-version/:tag/can-i-deploy/to/:to/badge`,
      `${pacticipant}/main-branch/can-i-merge/badge`,
    ] as const
  ).map((path) =>
    route('GET', path, {
      summary: "A badge with the gate's answer",
      handle: async (call) => (await badges()).gateBadge(call),
    }),
  ),
];
