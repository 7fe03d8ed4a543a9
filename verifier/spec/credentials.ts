import { checkCredentials } from '../../contracts/openapi/check/credentials.js';
import type { HttpRequest } from '../../contracts/openapi/check/finding.js';
import type { Operation, SecurityScheme } from '../../contracts/openapi/model.js';
import { contentTypeOf, fieldsFrom, parseQuery, percentEncode } from '../../contracts/pact/fields.js';
import { withQuery } from '../http/address.js';
import { headerIn, mergeHeaders, type Headers } from '../http/headers.js';
import type { ProviderRequest } from '../options.js';

const STAND_IN = 'troth-verify';

/** Where the user's headers meet no security requirement, stand-ins do: a provider under test often takes any. */
export function withCredentials(
  request: ProviderRequest,
  operation: Operation,
  custom: Headers | undefined,
): ProviderRequest {
  const asSent = asChecked({ ...request, headers: mergeHeaders(request.headers, custom) });
  if (checkCredentials(operation, asSent).length === 0) return request;
  return (operation.security[0] ?? []).reduce((result, { scheme }) => withStandIn(result, scheme), request);
}

function withStandIn(request: ProviderRequest, scheme: SecurityScheme): ProviderRequest {
  const withHeader = (name: string, value: string): ProviderRequest => ({
    ...request,
    headers: mergeHeaders(request.headers, { [name]: value }),
  });
  switch (scheme.type) {
    case 'apiKey':
      if (scheme.in === 'query')
        return { ...request, path: withQuery(request.path, `${percentEncode(scheme.name)}=${STAND_IN}`) };
      if (scheme.in === 'header') return withHeader(scheme.name, STAND_IN);
      return withHeader(
        'Cookie',
        [headerIn(request.headers, 'cookie') ?? [], `${scheme.name}=${STAND_IN}`].flat().join('; '),
      );
    case 'http':
      if (scheme.scheme === 'basic') return withHeader('Authorization', `Basic ${btoa(`${STAND_IN}:${STAND_IN}`)}`);
      return withHeader('Authorization', `${scheme.scheme.replace(/^./, (first) => first.toUpperCase())} ${STAND_IN}`);
    case 'oauth2':
    case 'openIdConnect':
      return withHeader('Authorization', `Bearer ${STAND_IN}`);
    default:
      return request;
  }
}

/** A request in the shape that the checks against a document take. */
export function asChecked({ method, path: target, headers, body }: ProviderRequest): HttpRequest {
  const [path = '', ...query] = target.split('?');
  const fields = fieldsFrom(Object.entries(headers));
  const checked = { method, path, query: parseQuery(query.join('?')), headers: fields };
  return { ...checked, body: body && { kind: 'binary', bytes: body, contentType: contentTypeOf(fields) } };
}
