import { isStandardHeader } from '../check/standard-headers.js';
import type { Response } from '../model.js';
import { compareContent } from './bodies.js';
import { quote } from './difference.js';
import { compareParameter } from './parameters.js';
import { partOf, type Scope } from './scope.js';
import { mapPair, opposite, roles, type Pair } from './side.js';
import type { Part, Statuses } from './target.js';
import { isSameResponse } from './unchanged.js';

const isSuccess = (status: string): boolean => /^[23]/.test(status);

/** The entry that describes a status: its own, its range's, or the default. */
export function describing(responses: ReadonlyMap<string, Response>, status: string): string | undefined {
  if (responses.has(status)) return status;
  return [`${status.charAt(0)}XX`, 'default'].find((key) => responses.has(key));
}

export function compareResponses(scope: Scope): void {
  const responses = mapPair(scope, (operation) => operation.responses);
  for (const status of new Set([...responses.before.keys(), ...responses.after.keys()])) {
    const { before, after } = mapPair(responses, (stated) => {
      const key = describing(stated, status);
      // Beside a stated success, `default` describes errors.
      const isError = key === 'default' && isSuccess(status) && [...stated.keys()].some(isSuccess);
      return key === undefined || isError ? undefined : stated.get(key);
    });
    if (before && after) compareResponse({ before, after }, status, scope);
    else reportStatus(status, before !== undefined, scope);
  }
}

/** Whether a key of `responses` speaks for a status, or for all that a closer key speaks for. */
export const coversStatus = (key: string, status: string): boolean =>
  key === status || key === 'default' || key === `${status.charAt(0)}XX`;

function statusesOf(status: string, { before, after }: Scope): Statuses {
  const keys = new Set([...before.responses.keys(), ...after.responses.keys()]);
  return { status, except: [...keys].filter((key) => key !== status && coversStatus(status, key)) };
}

function reportStatus(status: string, isRemoved: boolean, scope: Scope): void {
  const site = partOf(
    scope,
    `status ${status}`,
    { kind: 'status', ...statusesOf(status, scope) },
    { subject: `status ${status}` },
  );
  const rule = `${isSuccess(status) ? 'success' : 'error'}-status-${isRemoved ? 'removed' : 'added'}` as const;
  // The receiver of a webhook picks the status, so a new one asks nothing of it.
  const isOptional = !isRemoved && roles(scope.side, scope).giver === scope.after;
  scope.report.plain(site, isOptional ? 'error-status-added' : rule, isRemoved ? 'was removed' : 'was added');
}

function compareResponse(pair: Pair<Response>, status: string, scope: Scope): void {
  if (isSameResponse(pair.before, pair.after, scope.report.same)) return;
  const side = opposite(scope.side);
  const statuses = statusesOf(status, scope);
  const isTheSuccess = [...scope.before.responses.keys()].filter((key) => key.startsWith('2')).join() === status;
  const name = isTheSuccess ? 'response' : `${status} response`;
  const { before, after } = mapPair(
    pair,
    ({ headers }) => new Map(headers.map((one) => [one.name.toLowerCase(), one])),
  );
  for (const [key, header] of new Map([...after, ...before])) {
    if (key === 'content-type') continue;
    const part: Part = { kind: 'response-header', ...statuses, name: header.name };
    const site = partOf(scope, `${status} header ${key}`, part, { subject: `${name} header ${quote(header.name)}` });
    // A static check lets a pact expect such a header undeclared, so only the diff can stop its removal.
    const isUnguarded = side === 'response' && !header.required && !after.has(key) && isStandardHeader(key);
    if (isUnguarded) scope.report.plain(site, 'standard-header-removed', 'was removed', { sunset: header.sunset });
    else compareParameter({ before: before.get(key), after: after.get(key) }, site, side, scope.report);
  }
  const partFor = (mediaType: string, isOfType: boolean): Part => ({
    kind: isOfType ? 'response-type' : 'response-body',
    ...statuses,
    mediaType,
  });
  compareContent(
    mapPair(pair, ({ content }) => content),
    { key: `${status} body`, name, partFor },
    side,
    scope,
  );
}
