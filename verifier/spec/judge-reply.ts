import type { Finding } from '../../contracts/openapi/check/finding.js';
import { declaredTypeFor } from '../../contracts/openapi/check/negotiation.js';
import { checkReply, statusKeyFor } from '../../contracts/openapi/check/reply.js';
import { childOf, propertyNamesOf, typesOf } from '../../contracts/openapi/check/shape.js';
import type { Operation, Schema } from '../../contracts/openapi/model.js';
import { isJsonObject, type Json } from '../../contracts/json.js';
import { decodeBody } from '../../contracts/pact/charsets.js';
import { contentTypeOf } from '../../contracts/pact/fields.js';
import { parseMediaType } from '../../contracts/pact/media-type.js';
import type { Body } from '../../contracts/pact/model.js';
import { parseSelector } from '../../contracts/pact/selector.js';
import type { Reply } from '../http/provider-client.js';
import { jsonIn } from '../http/reply-json.js';
import type { VerificationMismatch } from '../results.js';

/** They say that the request itself is at fault, where 404 and 409 speak of the provider's data. */
const REFUSALS = [400, 401, 403, 405, 406, 415, 422];

export interface Judgement {
  readonly mismatches: VerificationMismatch[];
  /** `nothing`: it does not show the operation at work. `part`: it does, but with a part that cannot be checked. */
  readonly shows: 'all' | 'part' | 'nothing';
  readonly why?: string;
}

/** `wasDone`: an earlier request has made or deleted the same thing, which the provider need not do twice. */
export function judgeValid(operation: Operation, reply: Reply, wasDone: boolean): Judgement {
  const { status } = reply;
  const declaresSuccess = [...operation.responses.keys()].some((key) => /^[23d]/.test(key));
  if (operation.responses.size === 0 && status < 400)
    return { mismatches: [], shows: 'nothing', why: 'it documents no response' };
  if (wasDone && [404, 409, 410].includes(status)) return { mismatches: [], shows: 'nothing' };
  if (declaresSuccess && (status >= 500 || REFUSALS.includes(status))) {
    const advice =
      status >= 500 || status === 401 || status === 403
        ? ''
        : ' Narrow the schema, or add an example that the provider takes.';
    return wrongStatus(
      '2XX',
      status,
      `The document allows this request, but the provider answered ${status}.${advice}`,
    );
  }
  const findings = findingsIn(operation, reply);
  const mismatches = mismatchesOf(findings, reply);
  if (status >= 400 && declaresSuccess) {
    return {
      mismatches,
      shows: 'nothing',
      why: `it answered ${status}. Add an example that names something that exists`,
    };
  }
  if (status >= 300 && [...operation.responses.keys()].some((key) => key.startsWith('2'))) {
    return { mismatches, shows: 'nothing', why: `it answered ${status}, and never with its success` };
  }
  const gap = findings.find(
    ({ level, path }) => level === 'gap' && !(path === 'response.body' && isOpaque(operation, reply)),
  );
  if (gap) return { mismatches, shows: 'part', why: `${gap.path} ${gap.message}` };
  return isEmptyList(operation, reply)
    ? { mismatches, shows: 'nothing', why: 'its list was empty. Give the provider some data' }
    : { mismatches, shows: 'all' };
}

/** Few documents list the status for a bad request, so any 4xx will do. One that is listed must be as described. */
export function judgeInvalid(operation: Operation, reply: Reply, flaw: Finding): Judgement {
  const { status } = reply;
  if (status < 400 || status >= 500) {
    return wrongStatus(
      '4XX',
      status,
      `The provider answered ${status} to a request that the document forbids: ${flaw.path} ${flaw.message}.`,
    );
  }
  const isListed = statusKeyFor(operation, status) !== undefined;
  return { mismatches: isListed ? mismatchesOf(findingsIn(operation, reply), reply) : [], shows: 'nothing' };
}

function wrongStatus(expected: string, actual: number, message: string): Judgement {
  return { mismatches: [{ path: 'status', expected, actual, message }], shows: 'nothing' };
}

function findingsIn(operation: Operation, { status, headers, body: bytes }: Reply): Finding[] {
  const contentType = contentTypeOf(headers);
  const text =
    contentType && parseMediaType(contentType).format === 'binary' ? undefined : decodeBody(bytes, contentType);
  const body: Body = text ? { kind: 'text', text, contentType } : { kind: 'binary', bytes, contentType };
  return checkReply(operation, { status, headers, body });
}

/** A file has no structure to check, so nothing about it is left unknown. */
function isOpaque(operation: Operation, reply: Reply): boolean {
  const types = typesOf(schemaOf(operation, reply));
  return !types.has('object') && !types.has('array');
}

/** A bare list, or a page such as `{"items": [], "total": 0}`, shows nothing of the records that it may hold. */
function isEmptyList(operation: Operation, reply: Reply): boolean {
  const value = jsonIn(reply);
  if (Array.isArray(value)) return value.length === 0;
  if (operation.method !== 'GET' || /\}\/?$/.test(operation.path)) return false;
  const lengths = recordCountsIn(value, schemaOf(operation, reply));
  return lengths.length > 0 && lengths.every((length) => length === 0);
}

function recordCountsIn(value: Json | undefined, schema: Schema): number[] {
  if (Array.isArray(value)) return propertyNamesOf(childOf(schema, 0)).length > 0 ? [value.length] : [];
  if (!isJsonObject(value)) return [];
  return Object.entries(value).flatMap(([name, member]) => recordCountsIn(member, childOf(schema, name)));
}

function schemaOf(operation: Operation, { status, headers }: Reply): Schema {
  const content = operation.responses.get(statusKeyFor(operation, status) ?? '')?.content;
  return content?.get(declaredTypeFor(contentTypeOf(headers) ?? '', content.keys()) ?? '')?.schema ?? {};
}

function mismatchesOf(findings: readonly Finding[], reply: Reply): VerificationMismatch[] {
  const { status, headers } = reply;
  const faults = findings.filter(({ level }) => level === 'fault');
  const json = faults.length > 0 ? jsonIn(reply) : undefined;
  return faults.map((finding) => {
    const path = finding.path.replace(/^response\./, '').replace(/^body/, '$');
    const header = headers.get(path.replace(/^header\./, '').toLowerCase())?.join(', ');
    const actual = path === 'status' ? status : path.startsWith('$') ? valueAt(json, path) : header;
    return { path, expected: undefined, actual, message: `It ${finding.message}.` };
  });
}

function valueAt(root: Json | undefined, path: string): Json | undefined {
  const steps = parseSelector(path);
  const child = (value: Json | undefined, step: unknown): Json | undefined =>
    Array.isArray(value)
      ? value[Number(step)]
      : isJsonObject(value) && Object.hasOwn(value, String(step))
        ? value[String(step)]
        : undefined;
  return steps === 'unreadable' ? undefined : steps.reduce(child, root);
}
