import type { CheckProblem, InteractionCheck } from '../../findings.js';
import { unmetStatus } from '../../pact/matching/statuses.js';
import type { HttpInteraction, PactResponse } from '../../pact/model.js';
import type { OpenApiDocument, Operation } from '../model.js';
import { fault, type Finding } from './finding.js';
import { checkReply, statusKeyFor } from './reply.js';
import { acceptOf, checkRequest, findRoute } from './request.js';
import { routesTo } from './router.js';
import type { Steps } from './verdict.js';

export function checkInteraction(
  { description, request, response }: HttpInteraction,
  document: OpenApiDocument,
): InteractionCheck {
  const route = findRoute(document, request);
  if (!route) return summary(description, [unknownEndpoint(document, request.method, request.path)]);
  const { operation } = route;
  const status = expectedStatus(response, operation);
  const context = { reading: 'expectation', accept: acceptOf(request), isSampleAt: samplesIn(response) } as const;
  const findings = [
    ...checkRequest(route, request).flatMap((finding) => inViewOf(status, finding)),
    ...checkReply(operation, { ...response, status }, context),
  ];
  const endpoint = `${operation.method} ${operation.path}`;
  const deprecated = findings.filter(({ level }) => level === 'deprecated').map(({ path }) => `${endpoint} ${path}`);
  return summary(description, findings, [...new Set([...(operation.deprecated ? [endpoint] : []), ...deprecated])]);
}

function unknownEndpoint(document: OpenApiDocument, method: string, path: string): Finding {
  const methods = [...new Set(routesTo(document, path).map(({ operation }) => operation.method))];
  return methods.length > 0
    ? fault('endpoint-unknown', 'request.method', `is ${method}, but ${path} takes only ${methods.join(', ')}`)
    : fault('endpoint-unknown', 'request.path', `${method} ${path} is not in the document`);
}

/**
 * A pact that expects a refusal may send a bad request on purpose. Where the status is not the one that this fault
 * earns, as with a 404 for a request without credentials, the provider may well answer with another.
 */
function inViewOf(status: number, finding: Finding): Finding[] {
  if (status < 400 || status >= 500 || finding.level === 'deprecated') return [finding];
  const isDenied = status === 401 || status === 403;
  if (isDenied || finding.level === 'warning') return [];
  if (finding.rule === 'accept-unsupported') return status === 406 ? [] : [finding];
  if (finding.rule === 'request-media-type-unsupported') return status === 415 ? [] : [finding];
  const isEarned =
    finding.path !== 'request' &&
    (status === 400 || status === 422 || (status === 404 && finding.path.startsWith('request.path')));
  if (finding.level === 'gap') return isEarned ? [] : [finding];
  const message = `${finding.message}, so the provider may not answer ${status}`;
  return isEarned ? [] : [{ ...finding, level: 'gap', rule: 'not-checked', message }];
}

/** The example's own status, unless a matcher also takes one that the operation declares by name. */
function expectedStatus({ status, rules }: PactResponse, operation: Operation): number {
  if ((statusKeyFor(operation, status) ?? 'default') !== 'default') return status;
  const wanted = rules.status
    .flatMap(({ matchers }) => matchers)
    .flatMap((each) => (each.kind === 'statusCode' ? [each.status] : []));
  const match = [...operation.responses.keys()]
    .map((key) => key.replace('XX', '00'))
    .find((key) => key !== 'default' && wanted.some((each) => unmetStatus(each, Number(key)) === undefined));
  return match === undefined ? status : Number(match);
}

/** A matcher for a list, or a type matcher above it, frees its length. */
function samplesIn({ rules }: PactResponse): (steps: Steps) => boolean {
  const freeing = rules.body.filter(({ matchers }) =>
    matchers.some(({ kind }) => ['type', 'eachValue', 'arrayContains', 'notEmpty'].includes(kind)),
  );
  return (steps) =>
    freeing.some(
      ({ selector }) =>
        selector.length <= steps.length && selector.every((step, at) => step === null || step === steps[at]),
    );
}

function summary(description: string, findings: readonly Finding[], deprecated: string[] = []): InteractionCheck {
  const at = (...levels: Finding['level'][]): CheckProblem[] =>
    findings.filter(({ level }) => levels.includes(level)).map(({ rule, path, message }) => ({ rule, path, message }));
  const problems = at('fault');
  const outcome = problems.length > 0 ? 'incompatible' : at('gap').length > 0 ? 'partly-checked' : 'compatible';
  return { description, outcome, problems, warnings: at('gap', 'warning'), deprecated };
}
