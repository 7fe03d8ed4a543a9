import { route, type Call, type Reply, type Route } from '../http/route.js';
import { integrationPath } from '../pacts/routes.js';
import { checkPath, specPaths } from '../specs/routes.js';
import { badgeRoutes } from './badge-routes.js';

/** A page's code is loaded when it is first asked for, so a broker that only serves pipelines never holds it. */
function pagesAt(paths: readonly string[], handle: (call: Call<string>) => Promise<Reply>): Route[] {
  return paths.map((path) => route('GET', path, { summary: 'A web page', handle }));
}

const contract = () => import('./pages/contract.js');
const environments = () => import('./pages/environments.js');
const questions = () => import('./pages/can-i-deploy.js');

const pacticipant = '/pacticipants/:pacticipant';
const pact = `${integrationPath}/version/:version`;
const contents = [`${integrationPath}/pact-version/:hash`, `${integrationPath}/pact-version/:hash/metadata/:metadata`];
const olderPath = integrationPath.replace('/pacts', '/pact');

export const pageRoutes: readonly Route[] = [
  ...badgeRoutes,
  ...pagesAt(['/', '/integrations', '/dashboard'], async (call) =>
    (await import('./pages/overview.js')).overviewPage(call),
  ),
  ...pagesAt(['/can-i-deploy'], async (call) => (await questions()).canIDeployPage(call)),
  ...pagesAt(['/matrix'], async (call) => (await questions()).matrixQuestionPage(call)),
  ...pagesAt(['/deployment-plan'], async (call) => (await import('./pages/plan.js')).planPage(call)),
  ...pagesAt(['/network'], async (call) => (await import('./pages/network.js')).networkPage(call)),
  ...pagesAt(['/environments'], async (call) => (await environments()).environmentsPage(call)),
  ...pagesAt(['/environments/:uuid'], async (call) => (await environments()).environmentPage(call)),
  ...pagesAt(
    ['matrix', 'dashboard'].map((root) => `/${root}/provider/:provider/consumer/:consumer`),
    async (call) => (await import('./pages/matrix.js')).matrixPage(call),
  ),

  ...pagesAt(['/pacticipants', '/pacticipants/label/:label'], async (call) =>
    (await import('./pages/pacticipants.js')).pacticipantsPage(call),
  ),
  ...pagesAt([pacticipant, '/pacts/provider/:provider/owed-verifications'], async (call) =>
    (await import('./pages/pacticipant.js')).pacticipantPage(call),
  ),
  ...pagesAt(
    ['versions', 'branches/:branch', 'branches/:branch/versions', 'tags/:tag/versions'].map(
      (tail) => `${pacticipant}/${tail}`,
    ),
    async (call) => (await import('./pages/versions.js')).versionsPage(call),
  ),
  ...pagesAt(
    [
      'versions/:version',
      'versions/:version/tags/:tag',
      'branches/:branch/versions/:version',
      'latest-version',
      'latest-version/:tag',
      'branches/:branch/latest-version',
    ].map((tail) => `${pacticipant}/${tail}`),
    async (call) => (await import('./pages/version.js')).versionPage(call),
  ),

  ...pagesAt(
    [
      ...[pact, ...contents].flatMap((path) => [path, `${path}/diff/previous-distinct`]),
      `${integrationPath}/versions/:version`,
      `${olderPath}/version/:version`,
    ],
    async (call) => (await contract()).pactPage(call),
  ),
  ...pagesAt(
    [
      `${integrationPath}/latest`,
      `${integrationPath}/latest/:tag`,
      `${integrationPath}/branch/:branch/latest`,
      `${olderPath}/latest`,
    ],
    async (call) => (await contract()).latestPactPage(call),
  ),
  ...pagesAt([`${integrationPath}/latest-untagged`], async (call) =>
    (await contract()).latestPactPage(call, { untagged: true }),
  ),
  ...pagesAt([`${integrationPath}/branch/latest`], async (call) =>
    (await contract()).latestPactPage(call, { mainBranch: true }),
  ),
  ...pagesAt([pact.replace('/pacts', '/graphql-operations')], async (call) => (await contract()).operationsPage(call)),
  ...pagesAt(
    [...contents.map((path) => `${path}/verification-results/:id`), `${pact}/verification-results/latest`],
    async (call) => (await import('./pages/verification.js')).verificationPage(call),
  ),
  ...pagesAt(specPaths, async (call) => (await import('./pages/spec.js')).specPage(call)),
  ...pagesAt([checkPath], async (call) => (await import('./pages/check.js')).checkPage(call)),
];
