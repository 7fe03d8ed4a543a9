import { headerValues } from '../../pact/fields.js';
import type { Operation, SecurityScheme } from '../model.js';
import { fault, gap, type Finding, type HttpRequest } from './finding.js';
import { cookiesIn } from './parameters.js';

/** Only the presence of a credential shows in a request. Its scopes do not. */
export function checkCredentials({ security }: Operation, request: HttpRequest): Finding[] {
  const lacking = security.map((requirement) =>
    requirement.map(({ scheme }) => scheme).filter((scheme) => !isSent(scheme, request)),
  );
  if (lacking.some((schemes) => schemes.length === 0)) return [];
  const needed = [...new Set(lacking.map((schemes) => [...new Set(schemes.map(describe))].join(' and ')))].join(
    ', or ',
  );
  return lacking.some((schemes) => schemes.every(mayBeUnseen))
    ? [gap('request', `does not show ${needed}`)]
    : [fault('credentials-missing', 'request', `needs ${needed}`)];
}

/** A browser adds its cookies after the consumer's code has made the request, so a pact often lacks them. */
function mayBeUnseen(scheme: SecurityScheme): boolean {
  return scheme.type === 'unknown' || (scheme.type === 'apiKey' && scheme.in === 'cookie');
}

function isSent(scheme: SecurityScheme, { headers, query }: HttpRequest): boolean {
  const [word = '', credential] = (headerValues(headers, 'authorization')?.[0] ?? '').trim().toLowerCase().split(/ +/);
  switch (scheme.type) {
    case 'apiKey':
      if (scheme.in === 'header') return headerValues(headers, scheme.name) !== undefined;
      return (scheme.in === 'cookie' ? cookiesIn(headers) : query).has(scheme.name);
    case 'http':
      return word === scheme.scheme && credential !== undefined;
    case 'oauth2':
    case 'openIdConnect':
      // RFC 6750, section 2.3, also lets a token travel in the query.
      return (word !== '' && word !== 'basic') || query.has('access_token');
    default:
      return scheme.type === 'mutualTLS';
  }
}

function describe(scheme: SecurityScheme): string {
  if (scheme.type === 'apiKey') return `the ${scheme.in === 'query' ? 'query parameter' : scheme.in} "${scheme.name}"`;
  if (scheme.type === 'unknown') return 'a credential that the document does not define';
  return `an Authorization header of the scheme "${scheme.type === 'http' ? scheme.scheme : 'bearer'}"`;
}
