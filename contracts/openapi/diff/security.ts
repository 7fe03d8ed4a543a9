import type { Credential, SecurityRequirement } from '../model.js';
import { quote } from './difference.js';
import { partOf, type Scope } from './scope.js';
import { mapPair, roles } from './side.js';
import type { VisibleCredential } from './target.js';

/** Each set of credentials that the giver may send must meet one of the taker's requirements. */
export function compareSecurity(scope: Scope): void {
  const security = mapPair(scope, (operation) => operation.security);
  const { giver, taker } = roles(scope.side, security);
  const unmet = (sent: readonly SecurityRequirement[], asked: readonly SecurityRequirement[]): SecurityRequirement[] =>
    sent.filter((credentials) => !asked.some((requirement) => meets(credentials, requirement)));
  const [refused, allowed] = [unmet(giver, taker), unmet(taker, giver)];
  const flows = lostFlows(security.before.flat(), security.after.flat());
  if (refused.length + allowed.length + flows.length === 0) return;

  const site = partOf(
    scope,
    'security',
    { kind: 'security', accepted: [...taker.flatMap(visible), ...stillEnough(giver, refused)] },
    { subject: 'security' },
  );
  if (refused.length + allowed.length > 0) {
    const { before, after } = mapPair(security, (requirements) => requirements.map(write).join(' or '));
    const detail = JSON.stringify(mapPair(security, (list) => list.map((all) => all.map(keyWithScopes).sort()).sort()));
    const rule = refused.length > 0 ? 'security-tightened' : 'security-loosened';
    scope.report.plain(site, rule, `changed from ${before} to ${after}`, { detail });
  }
  for (const detail of flows) scope.report.plain(site, 'oauth-flow-changed', `no longer has ${detail}`, { detail });
}

const meets = (sent: SecurityRequirement, asked: SecurityRequirement): boolean =>
  asked.every((needed) =>
    sent.some(
      (held) => wireKey(held) === wireKey(needed) && needed.scopes.every((scope) => held.scopes.includes(scope)),
    ),
  );

/** The document's name for a scheme is not on the wire. */
function wireKey({ name, scheme }: Credential): string {
  switch (scheme.type) {
    case 'apiKey':
      return `an API key in ${scheme.in} ${quote(scheme.in === 'header' ? scheme.name.toLowerCase() : scheme.name)}`;
    case 'http':
      return `HTTP ${scheme.scheme}`;
    case 'unknown':
      return quote(name);
    default:
      return scheme.type;
  }
}

const keyWithScopes = (credential: Credential): string =>
  wireKey(credential) +
  (credential.scopes.length > 0 ? ` with ${[...credential.scopes].sort().map(quote).join(', ')}` : '');

const write = (requirement: SecurityRequirement): string =>
  requirement.map(keyWithScopes).join(' and ') || 'no credentials';

function lostFlows(before: readonly Credential[], after: readonly Credential[]): string[] {
  const [had, has] = [before, after].map((credentials) => new Set(credentials.flatMap(flowsOf)));
  return has?.size ? [...(had ?? [])].filter((flow) => !has.has(flow)) : [];
}

function flowsOf({ scheme }: Credential): string[] {
  if (scheme.type === 'openIdConnect') return [`OpenID Connect at ${quote(scheme.url ?? '')}`];
  if (scheme.type !== 'oauth2') return [];
  return scheme.flows.map(
    ({ name, authorizationUrl, tokenUrl }) =>
      `the ${name} flow at ${[authorizationUrl ?? [], tokenUrl ?? []].flat().map(quote).join(' and ')}`,
  );
}

/** A request shows neither the scopes of its token nor a client certificate, so it proves no requirement with those. */
function visible(requirement: SecurityRequirement): VisibleCredential[][] {
  const isPlain = ({ scheme, scopes }: Credential): boolean =>
    scopes.length === 0 && (scheme.type === 'apiKey' || scheme.type === 'http');
  return requirement.every(isPlain) ? [requirement.flatMap(placeOf)] : [];
}

/** A token that was enough still is, unless it looks like one that no longer is. */
function stillEnough(
  old: readonly SecurityRequirement[],
  refused: readonly SecurityRequirement[],
): VisibleCredential[][] {
  const lost = new Set(refused.flat().map((credential) => JSON.stringify(placeOf(credential))));
  const isTelling = (credential: Credential): boolean =>
    placeOf(credential).length > 0 && !lost.has(JSON.stringify(placeOf(credential)));
  return old.filter((one) => !refused.includes(one) && one.every(isTelling)).map((one) => one.flatMap(placeOf));
}

function placeOf({ scheme }: Credential): VisibleCredential[] {
  if (scheme.type === 'apiKey') return [{ in: scheme.in, name: scheme.name }];
  if (scheme.type === 'mutualTLS' || scheme.type === 'unknown') return [];
  return [{ in: 'header', name: 'Authorization', scheme: scheme.type === 'http' ? scheme.scheme : 'bearer' }];
}
