import { deletionsRoute } from './access/deletions-route.js';
import { tokenRoutes } from './access/token-routes.js';
import { approvalRoutes } from './approvals/routes.js';
import { deploymentRoutes } from './environments/deployment-routes.js';
import { environmentRoutes } from './environments/routes.js';
import { housekeepingRoutes } from './housekeeping/routes.js';
import { healthRoutes } from './http/health-routes.js';
import { indexRoute } from './http/index-route.js';
import type { Route } from './http/route.js';
import { integrationRoutes } from './integrations/routes.js';
import { planRoute } from './matrix/plan-route.js';
import { matrixRoutes } from './matrix/routes.js';
import { metricsRoute } from './observability/metrics-route.js';
import { openApiRoute } from './openapi/route.js';
import { labelRoutes } from './pacticipants/label-routes.js';
import { pacticipantRoutes } from './pacticipants/routes.js';
import { pactListRoutes } from './pacts/list-routes.js';
import { publishRoute } from './pacts/publish-route.js';
import { pactRoutes } from './pacts/routes.js';
import { publishSpecRoute } from './specs/publish-route.js';
import { specRoutes } from './specs/routes.js';
import { owedRoute } from './to-verify/owed.js';
import { toVerifyRoutes } from './to-verify/routes.js';
import { assetRoutes } from './ui/assets.js';
import { badgeRoutes } from './ui/badge-routes.js';
import { verificationRoutes } from './verifications/routes.js';
import { branchRoutes } from './versions/branch-routes.js';
import { refVersionRoutes } from './versions/ref-version-routes.js';
import { versionRoutes } from './versions/routes.js';
import { deliveryRoutes } from './webhooks/delivery-routes.js';
import { executeRoutes } from './webhooks/execute-routes.js';
import { webhookRoutes } from './webhooks/routes.js';
import { triggerOwedRoute } from './webhooks/trigger-route.js';

/** They are tried in this order, so the busiest come first. */
export const routes: readonly Route[] = [
  ...matrixRoutes,
  publishRoute,
  ...toVerifyRoutes,
  indexRoute,
  ...healthRoutes,
  metricsRoute,
  openApiRoute(() => routes),
  ...badgeRoutes,
  ...verificationRoutes,
  ...pactRoutes,
  ...pactListRoutes,
  ...refVersionRoutes,
  ...versionRoutes,
  ...branchRoutes,
  ...deploymentRoutes,
  ...environmentRoutes,
  ...approvalRoutes,
  ...tokenRoutes,
  deletionsRoute,
  ...labelRoutes,
  ...pacticipantRoutes,
  ...integrationRoutes,
  ...webhookRoutes,
  ...executeRoutes,
  ...deliveryRoutes,
  triggerOwedRoute,
  publishSpecRoute,
  ...specRoutes,
  planRoute,
  owedRoute,
  ...housekeepingRoutes,
  ...assetRoutes,
];
