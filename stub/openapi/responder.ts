import type { Finding } from '../../contracts/openapi/check/finding.js';
import { acceptOf, checkRequest, findRoute } from '../../contracts/openapi/check/request.js';
import { routesTo } from '../../contracts/openapi/check/router.js';
import type { OpenApiDocument, Operation } from '../../contracts/openapi/model.js';
import { headerValues } from '../../contracts/pact/fields.js';
import type { WireResponse } from '../../contracts/pact/wire.js';
import { jsonResponse, parseRequest, withHeader, type Responder } from '../responder.js';
import { echoPathValues } from './echo.js';
import { declaredResponse, refusal, successStatusOf, type Call } from './replies.js';
import { Resources } from './resources.js';

export function openApiResponder(document: OpenApiDocument, seed: string, isStateful: boolean): Responder {
  const resources = isStateful ? new Resources(document) : undefined;
  const carryOut = (call: Call): WireResponse => {
    const preferred = /\bcode=([2-5]\d\d)\b/.exec(headerValues(call.request.headers, 'prefer')?.join() ?? '')?.[1];
    const status = Number(preferred ?? successStatusOf(call.route.operation));
    const stored = preferred === undefined ? resources?.carryOut(call) : undefined;
    return (
      stored ??
      declaredResponse(call, status, (sample, schema, isExample) =>
        isExample ? sample : echoPathValues(sample, schema, call.route),
      )
    );
  };
  return {
    find(wire) {
      const request = parseRequest(wire);
      const route =
        findRoute(document, request) ??
        (request.method === 'HEAD' ? findRoute(document, { ...request, method: 'GET' }) : undefined);
      if (!route) return undefined;
      const { operation } = route;
      const call = { route, request, accept: acceptOf(request), seed: `${seed} ${operation.method} ${request.path}` };
      const faults = checkRequest(route, request).filter(({ level }) => level === 'fault');
      const problems = faults.map(({ path, message }) => `${path} ${message}`);
      return {
        source: `${operation.method} ${operation.path}`,
        template: operation.path,
        problems,
        respond: () => (faults.length === 0 ? carryOut(call) : refusal(call, statusFor(faults, operation), problems)),
      };
    },
    refuse(wire) {
      const { method, path } = parseRequest(wire);
      const allowed = [...new Set(routesTo(document, path).map(({ operation }) => operation.method))].join(', ');
      const error = allowed ? `${path} takes ${allowed}, and not ${method}.` : `The document has no path ${path}.`;
      const response = jsonResponse(allowed ? 405 : 404, { error });
      return {
        source: null,
        problems: [error],
        respond: () => (allowed ? withHeader(response, 'Allow', allowed) : response),
      };
    },
    reset: () => resources?.clear(),
  };
}

function statusFor(faults: readonly Finding[], { responses }: Operation): number {
  const has = (rule: Finding['rule']): boolean => faults.some((fault) => fault.rule === rule);
  const either = (usual: number, other: number): number =>
    !responses.has(String(usual)) && responses.has(String(other)) ? other : usual;
  if (has('credentials-missing')) return either(401, 403);
  if (has('request-media-type-unsupported')) return 415;
  return has('accept-unsupported') ? 406 : either(400, 422);
}
