import { isJsonObject, type JsonObject } from '../../json.js';
import type { OAuthFlow, SecurityRequirement, SecurityScheme } from '../model.js';
import { placeOf } from './parameters.js';
import { textOf, textsOf, withoutExtensions, type Tree } from './tree.js';

const SWAGGER_FLOWS = new Map([
  ['application', 'clientCredentials'],
  ['accessCode', 'authorizationCode'],
]);

export function readSecurity(scope: JsonObject, tree: Tree): SecurityRequirement[] {
  const stated = isJsonObject(scope.security) ? [scope.security] : tree.list(scope, 'security');
  const requirements = stated.map((value) => {
    const requirement = tree.follow(value, scope, 'a security requirement');
    return Object.entries(requirement).map(([name, scopes]) => ({
      name,
      scheme: readScheme(name, requirement, tree),
      scopes: textsOf([scopes ?? []].flat()),
    }));
  });
  return requirements.length > 0 ? requirements : [[]];
}

function readScheme(name: string, requirement: JsonObject, tree: Tree): SecurityScheme {
  const schemes =
    tree.root.securityDefinitions === undefined
      ? tree.object(tree.object(tree.root, 'components'), 'securitySchemes')
      : tree.object(tree.root, 'securityDefinitions');
  const node = tree.follow(Object.hasOwn(schemes, name) ? schemes[name] : undefined, schemes, 'a security scheme');
  switch (textOf(node.type)?.toLowerCase()) {
    case 'apikey':
      return { type: 'apiKey', in: placeOf(node) ?? 'header', name: textOf(node.name) ?? name };
    case 'basic':
      return { type: 'http', scheme: 'basic' };
    case 'http':
      return { type: 'http', scheme: textOf(node.scheme)?.toLowerCase() ?? 'bearer' };
    case 'oauth2':
      return { type: 'oauth2', flows: readFlows(node, tree) };
    case 'openidconnect':
      return { type: 'openIdConnect', url: textOf(node.openIdConnectUrl) };
    case 'mutualtls':
      return { type: 'mutualTLS' };
    default:
      tree.warn(requirement, `security scheme ${JSON.stringify(name)} is not defined`);
      return { type: 'unknown' };
  }
}

function readFlows(scheme: JsonObject, tree: Tree): OAuthFlow[] {
  const flow = (name: string, node: JsonObject): OAuthFlow => ({
    name,
    authorizationUrl: textOf(node.authorizationUrl),
    tokenUrl: textOf(node.tokenUrl),
  });
  if (typeof scheme.flow === 'string') return [flow(SWAGGER_FLOWS.get(scheme.flow) ?? scheme.flow, scheme)];
  const flows = tree.object(scheme, 'flows');
  return withoutExtensions(flows).map(([name]) => flow(name, tree.object(flows, name)));
}
