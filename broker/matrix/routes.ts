import { hal, route, type Call, type Reply, type Route } from '../http/route.js';
import { requireIntegration } from '../pacts/find.js';
import { ask, isBareName } from './ask.js';
import { browse, isOpenEnded } from './browse.js';
import {
  canIDeployQuestion,
  displayIn,
  headQuestion,
  headQuestionPaths,
  matrixQuestion,
  type Display,
  type Question,
} from './question.js';
import { rowsToShow } from './rows.js';
import { matrixView } from './views.js';

export const matrixRoutes: Route[] = [
  route('GET', '/matrix', {
    summary: 'Ask whether some versions work together, or with what is in a target',
    handle: (call) => answer(call, matrixQuestion(call.query), displayIn(call.query)),
  }),
  route('GET', '/can-i-deploy', {
    summary: 'Ask whether a `version` of a `pacticipant` can go to an `environment`',
    handle: (call) =>
      answer(call, canIDeployQuestion(call.query), { latestby: 'cvp', limit: displayIn(call.query).limit }),
  }),
  ...headQuestionPaths.map((path) =>
    route('GET', path, {
      summary: 'Ask whether the latest version on a branch, or with a tag, can go somewhere',
      handle: (call) => answer(call, headQuestion(call), { ...displayIn(call.query), latestby: 'cvp' }),
    }),
  ),
  route('GET', '/matrix/provider/:provider/consumer/:consumer', {
    summary: "List an integration's results",
    async handle(call) {
      await requireIntegration(call.db, call);
      const selectors = [{ pacticipant: call.param('consumer') }, { pacticipant: call.param('provider') }];
      return answer(call, { selectors, target: undefined, ignore: [] }, displayIn(call.query));
    },
  }),
];

async function answer(call: Call, question: Question, display: Display): Promise<Reply> {
  const isBrowsing = isOpenEnded(question);
  const answered = isBrowsing ? await browse(call, question, display) : await ask(call, question);
  if (!isBrowsing) call.metrics.countVerdict(answered.verdict.deployable);
  const rows = isBrowsing ? answered.verdict.pairs : await rowsToShow(call.db, answered.verdict.pairs, display);
  return hal(matrixView(question, answered, rows, pageUrl(call, question)));
}

/** The shortest address at which a browser gets the same answer. */
function pageUrl({ links, request }: Call, { selectors: [first, ...others], target, ignore }: Question): string {
  const isPlain =
    first?.version !== undefined && target?.environment !== undefined && others.length + ignore.length === 0;
  return isPlain && isBareName({ ...first, version: undefined })
    ? links.canIDeploy(first.pacticipant, first.version, target.environment)
    : links.at(request.url ?? '');
}
