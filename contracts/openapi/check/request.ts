import { headerValues } from '../../pact/fields.js';
import type { OpenApiDocument, Operation } from '../model.js';
import { checkBody, filledBody, statedType, typeOfBody } from './bodies.js';
import { checkCredentials } from './credentials.js';
import { fault, gap, undeclared, type Finding, type HttpRequest } from './finding.js';
import { acceptedTypes } from './negotiation.js';
import { checkParameters, checkPathParameters } from './parameters.js';
import { routesTo, type Route } from './router.js';

/** Among templates that overlap, the first whose path parameters fit. */
export function findRoute(
  document: OpenApiDocument,
  { method, path }: Pick<HttpRequest, 'method' | 'path'>,
): Route | undefined {
  const routes = routesTo(document, path).filter(({ operation }) => operation.method === method);
  const fits = (route: Route): boolean => checkPathParameters(route).every(({ level }) => level !== 'fault');
  return (routes.length > 1 ? routes.find(fits) : undefined) ?? routes[0];
}

/** The request is valid when no finding is a `fault`. */
export function checkRequest(route: Route, request: HttpRequest): Finding[] {
  const { operation, lacksBasePath } = route;
  const servers = operation.basePaths.join(' or ');
  return [
    ...(lacksBasePath
      ? [undeclared('request.path', `lacks ${servers}, so the consumer's base URL must end in it`)]
      : []),
    ...checkParameters(route, request),
    ...checkCredentials(operation, request),
    ...checkAccept(operation, request),
    ...checkRequestBody(operation, request),
  ];
}

export const acceptOf = ({ headers }: Pick<HttpRequest, 'headers'>): string =>
  headerValues(headers, 'accept')?.join(',').trim() || '*/*';

function checkAccept({ responses }: Operation, request: HttpRequest): Finding[] {
  const offered = new Set([...responses.values()].flatMap(({ content }) => [...content.keys()]));
  // Clients ask for JSON out of habit, even of an operation that gives no body.
  if (acceptedTypes(acceptOf(request), offered.size > 0 ? offered : ['application/json']).length > 0) return [];
  if (offered.size === 0) return [gap('request.header.Accept', `is ${acceptOf(request)}, but no response has content`)];
  const message = `is ${acceptOf(request)}, but the operation gives ${[...offered].join(', ')}`;
  return [fault('accept-unsupported', 'request.header.Accept', message)];
}

function checkRequestBody({ requestBody }: Operation, request: HttpRequest): Finding[] {
  const path = 'request.body';
  const body = filledBody(request);
  if (!body) return requestBody?.required ? [fault('request-body-missing', path, 'is required')] : [];
  if (!requestBody && body.kind === 'json' && body.value === null) return [];
  if (!requestBody || requestBody.content.size === 0) return [gap(path, 'is sent, but the operation declares none')];
  const { content } = requestBody;
  const type = typeOfBody(request, content);
  const media = type === undefined ? undefined : content.get(type);
  if (type !== undefined && media) {
    return checkBody(body, statedType(request) ?? type, media, {
      reading: 'request',
      rule: 'request-body-invalid',
      path,
    });
  }
  const message = `is ${statedType(request) ?? 'JSON'}, but the operation takes ${[...content.keys()].join(', ')}`;
  return [fault('request-media-type-unsupported', path, message)];
}
