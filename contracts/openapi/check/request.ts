import { headerValues } from '../../pact/fields.js';
import type { OpenApiDocument, Operation } from '../model.js';
import { checkBody, filledBody, statedType, typeOfBody } from './bodies.js';
import { checkCredentials } from './credentials.js';
import { fault, gap, undeclared, type Finding, type HttpRequest } from './finding.js';
import { acceptedTypes, declaredTypeFor } from './negotiation.js';
import { checkParameters, checkPathParameters } from './parameters.js';
import { closestOf, routesTo, type Route, type RoutingOptions } from './router.js';

/**
 * The operations that a request is meant for. Among templates that overlap, those whose path parameters fit come first,
 * and then the closest. OpenAPI leaves a tie open, as between `/a/{y}` and `/{x}/b`, so there may be several.
 */
export function findRoutes(
  document: OpenApiDocument,
  { method, path }: Pick<HttpRequest, 'method' | 'path'>,
  options?: RoutingOptions,
): Route[] {
  const routes = routesTo(document, path, options).filter(({ operation }) => operation.method === method);
  if (routes.length < 2) return routes;
  const fitting = routes.filter((route) => checkPathParameters(route).every(({ level }) => level !== 'fault'));
  return closestOf(fitting.length > 0 ? fitting : routes);
}

export const findRoute = (
  document: OpenApiDocument,
  request: Pick<HttpRequest, 'method' | 'path'>,
): Route | undefined => findRoutes(document, request)[0];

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

function checkAccept({ responses, produces }: Operation, request: HttpRequest): Finding[] {
  const offered = new Set([...produces, ...[...responses.values()].flatMap(({ content }) => [...content.keys()])]);
  // Clients ask for JSON out of habit, even of an operation that gives no body.
  if (acceptedTypes(acceptOf(request), offered.size > 0 ? offered : ['application/json']).length > 0) return [];
  if (offered.size === 0) return [gap('request.header.Accept', `is ${acceptOf(request)}, but no response has content`)];
  const message = `is ${acceptOf(request)}, but the operation gives ${[...offered].join(', ')}`;
  return [fault('accept-unsupported', 'request.header.Accept', message)];
}

function checkRequestBody({ method, requestBody, consumes }: Operation, request: HttpRequest): Finding[] {
  const path = 'request.body';
  const [body, stated] = [filledBody(request), statedType(request)];
  const taken = requestBody ? [...requestBody.content.keys()] : consumes;
  const message = `is ${stated ?? 'JSON'}, but the operation takes ${taken.join(', ')}`;
  const unsupported = [fault('request-media-type-unsupported', path, message)];
  // Clients name a content type out of habit, and servers only look at it where a body belongs.
  const isLookedAt = stated !== undefined && (body !== undefined || ['POST', 'PUT', 'PATCH'].includes(method));
  if (!body && requestBody?.required) return [fault('request-body-missing', path, 'is required')];
  if (isLookedAt && taken.length > 0 && declaredTypeFor(stated, taken) === undefined) return unsupported;
  if (!body || (!requestBody && body.kind === 'json' && body.value === null)) return [];
  if (!requestBody || taken.length === 0) return [gap(path, 'is sent, but the operation declares none')];
  const type = typeOfBody(request, requestBody.content);
  const media = type === undefined ? undefined : requestBody.content.get(type);
  if (type === undefined || !media) return unsupported;
  return checkBody(body, stated ?? type, media, { reading: 'request', rule: 'request-body-invalid', path });
}
