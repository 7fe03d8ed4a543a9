import { groupBy } from '../../contracts/group-by.js';
import type { Situation } from '../gate/explain.js';
import { planFor, type Plan } from '../gate/plan.js';
import { explainAll } from '../gate/summarise.js';
import { judgePair } from '../gate/verdict.js';
import { link } from '../http/links.js';
import { requiredNameIn } from '../http/query.js';
import { hal, route, type Call, type Route } from '../http/route.js';
import { noSuchVersion } from '../versions/describe.js';
import type { Selector } from '../versions/selectors.js';
import { badQuestion, selectorsIn } from './question.js';
import { survey } from './survey.js';
import { findWaysOut } from './ways-out.js';

export const planRoute: Route = route('GET', '/deployment-plan', {
  summary: 'Find an order in which several versions can go to an `environment`',
  async handle(call) {
    const { plan, situation } = await makePlan(
      call,
      selectorsIn(call.query, 'q'),
      requiredNameIn(call.query, 'environment'),
    );
    return hal({
      possible: plan.possible,
      steps: plan.steps.map((step) => ({
        deploy: step.map(({ pacticipant, number }) => ({ pacticipant, version: number })),
      })),
      blockers: explainAll(plan.blockers, situation),
      openings: explainAll(plan.openings, situation),
      _links: { 'troth:page': link(call.links.at(call.request.url ?? '')) },
    });
  },
});

export async function makePlan(
  call: Call,
  selectors: readonly Selector[],
  environment: string,
): Promise<{ plan: Plan; situation: Situation }> {
  if (selectors.length === 0) throw badQuestion('q[][pacticipant] is missing. Name the versions to deploy.');
  for (const [name, [{ version, latest, mainBranch }, again]] of groupBy(selectors, ({ pacticipant }) => pacticipant)) {
    if (again !== undefined) throw badQuestion(`q names ${name} twice. A plan moves each pacticipant to one version.`);
    if (![version, latest, mainBranch].some(Boolean)) throw badQuestion(`q[][version] is missing for ${name}.`);
  }
  const target = { environment };
  const found = await survey(call, selectors, target);
  if (found.missing.length > 0) throw badQuestion(...found.missing.map(noSuchVersion));
  const order = new Map(selectors.map(({ pacticipant }, index) => [pacticipant, index]));
  const named = found.named.toSorted((a, b) => (order.get(a.pacticipant) ?? 0) - (order.get(b.pacticipant) ?? 0));
  const plan = planFor({ ...found, named });
  const blocked = plan.blockers.flatMap((reason) => ('pair' in reason ? judgePair(reason.pair, () => false) : []));
  return { plan, situation: { links: call.links, named, target, wayOut: await findWaysOut(call, found, blocked) } };
}
