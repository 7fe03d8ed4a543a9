import type { Operation } from '../model.js';
import { compareRequestBodies } from './bodies.js';
import { compareLifecycle, quote } from './difference.js';
import { blankTemplate, pairOperations } from './operation-pairs.js';
import { compareParameters } from './parameters.js';
import type { Report, Site } from './report.js';
import { compareResponses } from './responses.js';
import { partOf, type Scope } from './scope.js';
import { compareSecurity } from './security.js';
import type { Pair } from './side.js';

type Role = 'endpoint' | 'webhook' | 'callback';

const STABILITY = ['draft', 'alpha', 'beta', 'stable'];

export const locationOf = ({ method, path }: Pick<Operation, 'method' | 'path'>): string => `${method} ${path}`;

/** `caller` is the endpoint that callbacks belong to. */
export function compareOperations(lists: Pair<readonly Operation[]>, role: Role, report: Report, caller?: Site): void {
  if (lists.before.length + lists.after.length === 0) return;
  const { pairs, removed, added } = pairOperations(lists, role === 'endpoint');
  for (const operation of removed) {
    report.plain(siteOf(operation, role, caller), `${role}-removed`, 'was removed', { sunset: operation.sunset });
  }
  for (const pair of pairs) {
    const site = siteOf(pair.before, role, caller);
    const scope: Scope = { ...pair, report, site, side: role === 'endpoint' ? 'request' : 'response' };
    compareBasePaths(scope);
    compareStanding(scope);
    compareSecurity(scope);
    compareParameters(scope);
    compareRequestBodies(scope);
    compareResponses(scope);
    compareOperations({ before: pair.before.callbacks, after: pair.after.callbacks }, 'callback', report, site);
  }
  for (const operation of added) report.plain(siteOf(operation, role, caller), `${role}-added`, 'was added');
}

function siteOf(operation: Operation, kind: Role, caller: Site | undefined): Site {
  const { method, path } = operation;
  const location = locationOf(operation);
  const target = { method, path, part: { kind } };
  if (kind === 'endpoint') return { location, key: `${method} ${blankTemplate(path)}`, subject: kind, target };
  if (!caller) return { location: `webhook ${location}`, key: `webhook ${location}`, subject: kind, target };
  return {
    location: caller.location,
    key: `${caller.key}\ncallback ${location}`,
    subject: `callback ${location}`,
    target: { ...caller.target, part: { kind } },
  };
}

function compareBasePaths(scope: Scope): void {
  const { before, after, report } = scope;
  if (before.path === after.path && before.basePaths.join() === after.basePaths.join()) return;
  const isIn = (other: Operation, own: Operation, base: string): boolean =>
    other.basePaths.some((otherBase) => blankTemplate(otherBase + other.path) === blankTemplate(base + own.path));
  const kept = before.basePaths.filter((base) => isIn(after, before, base));
  const name = (base: string): string => quote(base || '/');
  for (const basePath of before.basePaths.filter((base) => !kept.includes(base))) {
    const site = partOf(scope, 'base path', { kind: 'base-path', basePath, kept }, { subject: 'endpoint' });
    const moved = kept.length === 0 ? after.basePaths.map(name).join(' and ') : '';
    const text = moved
      ? `moved from base path ${name(basePath)} to ${moved}`
      : `is no longer served under ${name(basePath)}`;
    report.plain(site, 'base-path-removed', text, { detail: `${basePath} ${moved}` });
  }
  for (const base of kept.length === 0 ? [] : after.basePaths.filter((path) => !isIn(before, after, path))) {
    report.plain(scope.site, 'base-path-added', `is also served under ${name(base)}`, { detail: base });
  }
}

function compareStanding(scope: Scope): void {
  const { before, after, report, site } = scope;
  for (const { rule, text, detail } of compareLifecycle(scope)) {
    report.plain(site, rule === 'deprecated' ? 'operation-deprecated' : 'operation-sunset-advanced', text, { detail });
  }
  const changed = (
    name: 'operation-id-changed' | 'operation-stability-lowered',
    what: string,
    from = '',
    to = '',
  ): void => {
    const detail = `from ${quote(from)} to ${quote(to)}`;
    report.plain(site, name, `had its ${what} changed ${detail}`, { detail });
  };
  if (before.operationId !== undefined && after.operationId !== undefined && before.operationId !== after.operationId) {
    changed('operation-id-changed', 'operationId', before.operationId, after.operationId);
  }
  const [was, is] = [STABILITY.indexOf(before.stability ?? ''), STABILITY.indexOf(after.stability ?? '')];
  if (is >= 0 && is < was) changed('operation-stability-lowered', 'stability', before.stability, after.stability);
}
