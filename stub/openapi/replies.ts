import { isJsonObject, writeJson, type Json } from '../../contracts/json.js';
import { Evaluation } from '../../contracts/openapi/check/evaluation.js';
import { acceptedTypes } from '../../contracts/openapi/check/negotiation.js';
import { statusKeyFor } from '../../contracts/openapi/check/reply.js';
import type { Route } from '../../contracts/openapi/check/router.js';
import { Place } from '../../contracts/openapi/check/verdict.js';
import type { MediaType, Operation, Parameter, Response, Schema } from '../../contracts/openapi/model.js';
import { sampleOf } from '../../contracts/openapi/samples/sample.js';
import { writeBody } from '../../contracts/openapi/samples/write-body.js';
import { parseMediaType } from '../../contracts/pact/media-type.js';
import { textOf } from '../../contracts/pact/reading/parts.js';
import type { WireResponse } from '../../contracts/pact/wire.js';
import { emptyResponse, jsonResponse, withHeader, type ParsedRequest } from '../responder.js';

export interface Call {
  readonly route: Route;
  readonly request: ParsedRequest;
  readonly accept: string;
  readonly seed: string;
}

/** Makes the body from a sample. `isExample`: the sample is the document's own example of the whole body. */
type Adapt = (sample: Json, schema: Schema, isExample: boolean) => Json;

export const fitsReply = (schema: Schema, value: Json): boolean =>
  new Evaluation('reply').of(schema, new Place(value)).isValid;

export function successStatusOf({ responses }: Operation): number {
  const [lowest = 200] = [...responses.keys()]
    .map((key) => Number(key.replace('XX', '00')))
    .filter((status) => status >= 200)
    .sort();
  return lowest >= 400 && responses.has('default') ? 200 : lowest;
}

export function responseFor(operation: Operation, status: number): Response | undefined {
  return operation.responses.get(statusKeyFor(operation, status) ?? '');
}

/** JSON, unless the request asks for another type by name. */
export function mediaFor(response: Response | undefined, accept: string): [string, MediaType] | undefined {
  const isJson = (type: string): number => Number(parseMediaType(type).format === 'json');
  const offered = [...(response?.content.keys() ?? [])].sort((a, b) => isJson(b) - isJson(a));
  const type = acceptedTypes(accept, offered)[0] ?? offered[0];
  const media = type === undefined ? undefined : response?.content.get(type);
  return type === undefined || !media ? undefined : [type, media];
}

/** The reply that the document describes for a status. */
export function declaredResponse({ route, accept, seed }: Call, status: number, adapt: Adapt): WireResponse {
  const declared = responseFor(route.operation, status);
  const headers = (declared?.headers ?? [])
    .filter(({ name }) => !/^content-(type|encoding)$/i.test(name))
    .map((header): [string, string[]] => [header.name, [headerText(header, seed)]]);
  const response = { ...emptyResponse(status), headers: new Map(headers) };
  const [type, media] = mediaFor(declared, accept) ?? [];
  if (type === undefined || !media || status === 204 || status === 304) return response;
  const { schema, examples } = media;
  // The example of a body that is not JSON is its text, which the schema does not describe.
  const text = parseMediaType(type).format === 'json' ? undefined : examples.find((each) => typeof each === 'string');
  const sample = text ?? sampleOf(schema, { direction: 'reply', seed, examples }).value;
  const { contentType, bytes } = writeBody(adapt(sample, schema, examples.includes(sample)), type, schema.name);
  return withHeader({ ...response, body: bytes }, 'Content-Type', contentType);
}

/** Where the document describes the refusal, the body follows it, and only a header can say what was wrong. */
export function refusal(call: Call, status: number, problems: readonly string[]): WireResponse {
  const isDescribed = (responseFor(call.route.operation, status)?.content.size ?? 0) > 0;
  const declared = declaredResponse(call, status, (sample, schema) => {
    const key = isJsonObject(sample) && ['message', 'detail', 'error'].find((name) => typeof sample[name] === 'string');
    const explained = key ? { ...sample, [key]: problems.join('; ') } : sample;
    return fitsReply(schema, explained) ? explained : sample;
  });
  const own = jsonResponse(status, { error: 'The stub refuses the request.', problems: [...problems] });
  const response = isDescribed ? declared : { ...own, headers: new Map([...declared.headers, ...own.headers]) };
  return withHeader(
    response,
    'Troth-Problems',
    problems
      .join('; ')
      .slice(0, 1000)
      .replace(/[^ -~]/g, '?'),
  );
}

function headerText({ name, schema, examples, explode, mediaType }: Parameter, seed: string): string {
  const { value } = sampleOf(schema, { direction: 'reply', seed: `${seed} ${name}`, examples });
  if (mediaType !== undefined && parseMediaType(mediaType).format === 'json') return writeJson(value);
  if (!isJsonObject(value)) return [value].flat().map(textOf).join(',');
  return Object.entries(value)
    .map(([key, member = null]) => `${key}${explode ? '=' : ','}${textOf(member)}`)
    .join(',');
}
