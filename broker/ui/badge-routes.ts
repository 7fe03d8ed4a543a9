import { route, type Call, type Reply, type Route } from '../http/route.js';
import { headQuestionPaths } from '../matrix/question.js';
import { integrationPath } from '../pacts/routes.js';

const badges = () => import('./badges.js');

function badgesAt(
  paths: readonly string[],
  summary: string,
  handle: (call: Call<string>, path: string) => Promise<Reply>,
): Route[] {
  return paths.flatMap((path) =>
    ['badge', 'badge.svg'].map((file) =>
      route<string>('GET', `${path}/${file}`, { summary, handle: (call) => handle(call, path) }),
    ),
  );
}

/** The Pact Broker's addresses. They go before `…/latest/:tag`, which would take "badge" for a tag. */
export const badgeRoutes: Route[] = [
  ...badgesAt(
    ['latest', 'latest/:tag', 'latest-untagged'].map((which) => `${integrationPath}/${which}`),
    'A badge with the latest result of the latest pact',
    async (call, path) => (await badges()).pactBadge(call, { untagged: path.endsWith('untagged') }),
  ),
  ...badgesAt(
    ['/matrix/provider/:provider/latest/:providerTag/consumer/:consumer/latest/:tag'],
    'A badge that says whether the latest versions with two tags work together',
    async (call) => (await badges()).matrixBadge(call),
  ),
  ...badgesAt(
    [...headQuestionPaths, '/pacticipants/:pacticipant/main-branch/can-i-merge'],
    "A badge with the gate's answer",
    async (call) => (await badges()).gateBadge(call),
  ),
];
