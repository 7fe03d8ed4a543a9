import { contentTypeOf, headerValues, parseQuery } from '../../pact/fields.js';
import { parseMediaType } from '../../pact/media-type.js';
import type { Body, Fields, HttpInteraction, PactRequest, PactResponse } from '../../pact/model.js';
import { coversEssence } from '../diff/media-type-pairs.js';
import { describing } from '../diff/responses.js';
import type { Part, Target, VisibleCredential } from '../diff/target.js';
import type { Content, Operation } from '../model.js';
import { reaches } from './values.js';

/** Whether a change hits an interaction that calls its endpoint. */
export function isHit({ request, response }: HttpInteraction, operation: Operation, target: Target): boolean {
  const { part } = target;
  switch (part.kind) {
    case 'endpoint':
    case 'webhook':
    case 'callback':
      return true;
    case 'base-path':
      return !part.kept.some(
        (base) =>
          startsWith(request.path, base) &&
          (base.length > part.basePath.length || !startsWith(request.path, part.basePath)),
      );
    case 'security':
      return !part.accepted.some((credentials) => credentials.every((credential) => shows(request, credential)));
    case 'parameter':
      return hitsParameter(request, part, target);
    case 'request-body':
      return isOfType(request, part.mediaType, operation.requestBody?.content) && hitsBody(request.body, target);
    case 'status':
      return expects(response, part.status, operation);
    case 'response-header':
      return expects(response, part.status, operation) && headerValues(response.headers, part.name) !== undefined;
    case 'response-body': {
      const content = operation.responses.get(describing(operation.responses, part.status) ?? '')?.content;
      if (!expects(response, part.status, operation) || !isOfType(response, part.mediaType, content)) return false;
      const namesType = (contentTypeOf(response.headers) ?? headerValues(request.headers, 'accept')) !== undefined;
      return hitsBody(response.body, target) || (namesType && isWhole(target));
    }
  }
}

const isWhole = ({ routes, steps }: Target): boolean => !routes && !steps;

const startsWith = (path: string, base: string): boolean => `${path}/`.startsWith(`${base}/`);

function valuesOf(
  { query, headers }: PactRequest,
  { in: place, name }: VisibleCredential,
): readonly string[] | undefined {
  if (place === 'query') return query.get(name);
  if (place !== 'cookie') return headerValues(headers, name);
  const cookies = headerValues(headers, 'cookie')?.flatMap((line) => line.split(/[;,]/));
  return cookies?.some((cookie) => cookie.split('=')[0]?.trim() === name) ? [] : undefined;
}

function shows(request: PactRequest, credential: VisibleCredential): boolean {
  const values = valuesOf(request, credential);
  const { scheme } = credential;
  return (
    values !== undefined && (scheme === undefined || values.some((text) => text.toLowerCase().startsWith(`${scheme} `)))
  );
}

function hitsParameter(request: PactRequest, part: Extract<Part, { kind: 'parameter' }>, target: Target): boolean {
  const keys = part.in === 'query' ? [...request.query.keys()].filter((key) => key.startsWith(`${part.name}[`)) : [];
  const isSent = part.in === 'path' || keys.length > 0 || valuesOf(request, part) !== undefined;
  if (target.hitsAbsent && isWhole(target)) return !isSent;
  // The keys of a `deepObject` are its fields, as are all keys when an object is spread over the query.
  const fields = keys.map((key) => key.slice(part.name.length + 1).split(']')[0] ?? '');
  if (fields.length > 0) return fields.some((name) => /^\d*$/.test(name)) || hitsFlat(fields, target);
  if (isSent || !part.spread) return isSent;
  return (
    part.in !== 'query' ||
    (request.query.size > 0 ? hitsFlat([...request.query.keys()], target) : target.hitsAbsent === true)
  );
}

/** Only the names of the fields are known, so whatever lies deeper in one that is sent counts as sent. */
function hitsFlat(names: readonly string[], { routes, steps = [], hitsAbsent }: Target): boolean {
  const [first, ...deeper] = steps;
  if (routes || first?.kind !== 'field') return true;
  const isSent = names.some((name) => name === first.name || name.startsWith(`${first.name}[`));
  return hitsAbsent && deeper.length === 0 ? !names.includes(first.name) : isSent;
}

function hitsBody(body: Body | undefined, target: Target): boolean {
  const isMissing = body === undefined || body.kind === 'empty';
  if (isWhole(target)) return target.hitsAbsent ? isMissing : !isMissing;
  // A pact that says nothing of the request's body does not show that a newly required field is sent.
  if (isMissing)
    return body === undefined && target.hitsAbsent === true && target.steps?.length === 1 && !target.routes;
  if (body.kind === 'json') return reaches(body.value, target);
  const isForm = body.kind === 'text' && parseMediaType(body.contentType ?? '').format === 'form';
  return !isForm || hitsFlat([...parseQuery(body.text).keys()], target);
}

/** One that names no media type, or none that the document has, may be of any. */
function isOfType(
  { body, headers }: { body: Body | undefined; headers: Fields },
  mediaType: string | undefined,
  content: Content | undefined,
): boolean {
  const stated = contentTypeOf(headers) ?? body?.contentType;
  if (mediaType === undefined || stated === undefined) return true;
  const fits = (range: string): boolean => coversEssence(parseMediaType(range).essence, parseMediaType(stated).essence);
  return fits(mediaType) || ![...(content?.keys() ?? [])].some(fits);
}

function expects({ status, rules }: PactResponse, changed: string, { responses }: Operation): boolean {
  const allowed = rules.status
    .flatMap(({ matchers }) => matchers)
    .flatMap((one): readonly (string | number)[] => (one.kind === 'statusCode' ? [one.status].flat() : []));
  return [status, ...allowed].some((code) => {
    if (typeof code === 'string') return changed.startsWith(String(status).charAt(0));
    const key = describing(responses, String(code));
    // The changed status may be a new one, which takes over from a range or from the default.
    return [String(code), key].includes(changed) || (changed === `${String(code).charAt(0)}XX` && key !== String(code));
  });
}
