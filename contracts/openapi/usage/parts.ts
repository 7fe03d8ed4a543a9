import { formFields } from '../../form-fields.js';
import { headerValues } from '../../pact/fields.js';
import { unmetStatus } from '../../pact/matching/statuses.js';
import { parseMediaType } from '../../pact/media-type.js';
import type { Body, HttpInteraction, PactRequest, PactResponse } from '../../pact/model.js';
import { filledBody, statedType, typeOfBody } from '../check/bodies.js';
import { formValue } from '../check/forms.js';
import { acceptedTypes, declaredTypeFor } from '../check/negotiation.js';
import { cookiesIn } from '../check/parameters.js';
import { acceptOf } from '../check/request.js';
import { propertyNamesOf, typesOf } from '../check/shape.js';
import { coversStatus, describing } from '../diff/responses.js';
import type { Part, Statuses, Target, VisibleCredential } from '../diff/target.js';
import type { Content, Operation, Parameter } from '../model.js';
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
      return hitsParameter(request, operation, part, target);
    case 'request-body':
      return (
        mayBeOfType(request, part.mediaType, operation.requestBody?.content) &&
        hitsRequestBody(request, operation, target)
      );
    case 'status':
      return isAmong(response.status, part);
    case 'response-header':
      return expects(response, part) && headerValues(response.headers, part.name) !== undefined;
    case 'response-body':
    case 'response-type': {
      const content = operation.responses.get(describing(operation.responses, part.status) ?? '')?.content;
      if (!expects(response, part) || !mayBeOfType(response, part.mediaType, content, acceptOf(request))) return false;
      const namesType = statedType(response) !== undefined || acceptOf(request) !== '*/*';
      return hitsValue(response.body, target) || (namesType && part.kind === 'response-type');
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

function hitsParameter(
  request: PactRequest,
  { parameters }: Operation,
  part: Extract<Part, { kind: 'parameter' }>,
  target: Target,
): boolean {
  const sent = [
    ...(part.in === 'query'
      ? request.query
      : part.in === 'cookie'
        ? cookiesIn(request.headers)
        : new Map<string, never>()
    ).keys(),
  ];
  // The keys of a `deepObject` are its fields, and an exploded object is spread over keys of their own.
  const nested = sent
    .filter((key) => key.startsWith(`${part.name}[`))
    .map((key) => key.slice(part.name.length + 1).split(']')[0] ?? '');
  const old = parameters.find((one) => one.in === part.in && one.name === part.name);
  const fields = [...nested, ...(old ? spreadOver(sent, old, parameters) : [])];
  const isNamed = part.in === 'path' || valuesOf(request, part) !== undefined;
  if (target.hitsAbsent && isWhole(target)) return !isNamed && fields.length === 0;
  if (isNamed || fields.length === 0) return isNamed;
  return fields.some((name) => /^\d*$/.test(name)) || hitsFlat(fields, target);
}

/** The keys that may be fields of an exploded object: those that it declares, and those that are nobody else's. */
function spreadOver(
  keys: readonly string[],
  { style, explode, schema, mediaType }: Parameter,
  all: readonly Parameter[],
): string[] {
  if (style !== 'form' || !explode || mediaType !== undefined || !typesOf(schema).has('object')) return [];
  const declared = propertyNamesOf(schema);
  return keys.filter(
    (key) => declared.includes(key) || !all.some(({ name }) => key === name || key.startsWith(`${name}[`)),
  );
}

/** Only the names of the fields are known, so whatever lies deeper in one that is sent counts as sent. */
function hitsFlat(names: readonly string[], { routes, steps = [], hitsAbsent }: Target): boolean {
  const [first, ...deeper] = steps;
  if (routes || first?.kind !== 'field') return true;
  const isSent = names.some(
    (name) => name === first.name || ['[', '.'].some((mark) => name.startsWith(first.name + mark)),
  );
  return hitsAbsent && deeper.length === 0 ? !names.includes(first.name) : isSent;
}

function hitsRequestBody(request: PactRequest, { requestBody }: Operation, target: Target): boolean {
  const { body } = request;
  const stated = statedType(request);
  // A pact that says nothing of a body takes any, so one that is announced or required may hold and lack anything.
  if (body === undefined && (stated !== undefined || requestBody?.required)) return true;
  if (isWhole(target) && target.hitsAbsent) return filledBody(request) === undefined;
  const type = requestBody && typeOfBody(request, requestBody.content);
  const media = requestBody?.content.get(type ?? '');
  const fields = formFields(body, stated ?? type ?? '');
  if (!fields || !media) return hitsValue(body, target);
  return hitsFlat([...fields.keys(), ...Object.keys(formValue(fields, media))], target);
}

function hitsValue(body: Body | undefined, target: Target): boolean {
  return body !== undefined && body.kind !== 'empty' && (body.kind !== 'json' || reaches(body.value, target));
}

/** One that names no media type may be of any that fits what it shows. One that names none of the document's, of any. */
function mayBeOfType(
  message: PactRequest | PactResponse,
  mediaType: string | undefined,
  content: Content | undefined,
  accept = '*/*',
): boolean {
  if (mediaType === undefined || !content) return true;
  const narrowed = (types: string[], keeps: (type: string) => boolean): string[] =>
    types.some(keeps) ? types.filter(keeps) : types;
  const [declared, stated] = [[...content.keys()], statedType(message)];
  if (stated !== undefined) {
    const { essence } = parseMediaType(declaredTypeFor(stated, declared) ?? '');
    const fits = (type: string): boolean =>
      parseMediaType(type).essence === essence && declaredTypeFor(stated, [type]) !== undefined;
    return narrowed(declared, fits).includes(mediaType);
  }
  const accepted = acceptedTypes(accept, declared);
  const fitsBody = (type: string): boolean => message.body?.kind !== 'json' || parseMediaType(type).format === 'json';
  return narrowed(
    narrowed(declared, (type) => accepted.includes(type)),
    fitsBody,
  ).includes(mediaType);
}

const isAmong = (code: number, { status, except }: Statuses): boolean =>
  coversStatus(status, String(code)) && !except.some((key) => coversStatus(key, String(code)));

const CODES = Array.from({ length: 500 }, (_, index) => 100 + index);

/** A status matcher reads the same body and headers under each status that it takes. */
function expects({ status, rules }: PactResponse, statuses: Statuses): boolean {
  const taken = rules.status
    .flatMap(({ matchers }) => matchers)
    .flatMap((one) => (one.kind === 'statusCode' ? CODES.filter((code) => !unmetStatus(one.status, code)) : []));
  return [status, ...taken].some((code) => isAmong(code, statuses));
}
