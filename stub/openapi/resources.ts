import { unescape } from 'node:querystring';
import { isJsonObject, type Json, type JsonObject } from '../../contracts/json.js';
import { childOf, propertyNamesOf } from '../../contracts/openapi/check/shape.js';
import { scalarOf } from '../../contracts/openapi/check/styles.js';
import type { OpenApiDocument, Operation, Schema } from '../../contracts/openapi/model.js';
import { sampleOf } from '../../contracts/openapi/samples/sample.js';
import { decodeBody } from '../../contracts/pact/charsets.js';
import { percentEncode } from '../../contracts/pact/fields.js';
import { embeddedJson } from '../../contracts/pact/reading/body.js';
import { textOf } from '../../contracts/pact/reading/parts.js';
import { bytesOf, type WireResponse } from '../../contracts/pact/wire.js';
import { withHeader } from '../responder.js';
import { finalParameterOf } from './echo.js';
import { completed, envelopeOf, patched, recordAs, recordsAs, unwrapped } from './records.js';
import { declaredResponse, fitsReply, mediaFor, refusal, responseFor, successStatusOf, type Call } from './replies.js';

/** What the document says of the things under `/orders/{id}`. */
interface Kind {
  readonly schema: Schema;
  readonly idField: string;
  readonly idSchema: Schema;
}

type Collection = Map<string, JsonObject>;

const MAX_RECORDS = 100_000;

const collectionPathOf = (path: string): string => path.replace(/\/$/, '').replace(/\/\{[^{}]+\}$/, '');

/** Stores what is sent to a path such as `/orders` that has a path such as `/orders/{id}` beside it. */
export class Resources {
  private readonly kinds = new Map<string, Kind>();
  private readonly collections = new Map<string, Collection>();
  private writes = 0;

  constructor({ operations }: OpenApiDocument) {
    // A GET shows the whole resource, so it has the last word.
    for (const operation of operations.toSorted((a, b) => Number(a.method === 'GET') - Number(b.method === 'GET'))) {
      const kind = kindOf(operation);
      if (kind) this.kinds.set(collectionPathOf(operation.path), kind);
    }
  }

  clear(): void {
    this.collections.clear();
    this.writes = 0;
  }

  /** Undefined for an operation that is not about a stored resource. */
  carryOut(call: Call): WireResponse | undefined {
    const { operation, pathValues } = call.route;
    const [template, parameter] = [collectionPathOf(operation.path), finalParameterOf(operation.path)];
    const kind = this.kinds.get(template);
    if (!kind) return undefined;
    const owners = [...pathValues].filter(([name]) => name !== parameter).map(([, text]) => unescape(text));
    const key = JSON.stringify([template, ...owners]);
    const collection = this.collections.get(key) ?? new Map<string, JsonObject>();
    const id = parameter === undefined ? undefined : unescape(pathValues.get(parameter) ?? '');
    const response = this.apply(call, kind, collection, id);
    if (collection.size > 0) this.collections.set(key, collection);
    return response;
  }

  private apply(
    call: Call,
    kind: Kind,
    collection: Collection,
    idInPath: string | undefined,
  ): WireResponse | undefined {
    const { operation } = call.route;
    const { method } = operation;
    const status = successStatusOf(operation);
    const show = (record: JsonObject, as = status): WireResponse =>
      declaredResponse(call, as, (sample, schema) => recordAs(record, sample, schema));
    if (idInPath === undefined && method === 'GET') {
      return declaredResponse(call, status, (sample, schema) => recordsAs([...collection.values()], sample, schema));
    }
    const sent = recordIn(call);
    const sentId = Object.hasOwn(sent, kind.idField) ? (sent[kind.idField] ?? undefined) : undefined;
    const isCreation = idInPath === undefined && method === 'POST';
    const id =
      idInPath ??
      (sentId === undefined ? (isCreation ? this.newId(kind, collection, call.seed) : undefined) : textOf(sentId));
    if (id === undefined) return undefined;
    const earlier = collection.get(id);
    const mayCreate = isCreation || method === 'PUT' || (method === 'POST' && status === 201);
    if (!earlier && !mayCreate) return refusal(call, 404, [`nothing is stored at ${call.request.path}`]);
    if (earlier && isCreation && operation.responses.has('409')) return refusal(call, 409, [`${id} exists already`]);
    if (earlier && !['POST', 'PUT', 'PATCH'].includes(method)) {
      if (method === 'DELETE') collection.delete(id);
      return show(earlier);
    }
    if (!earlier && ++this.writes > MAX_RECORDS)
      return refusal(call, 507, [`the stub stores at most ${MAX_RECORDS} resources`]);

    const merged = earlier && !isCreation && method !== 'PUT' ? patched(earlier, sent) : sent;
    const record = {
      ...completed(merged, kind.schema, `${id} ${operation.path.split('/')[1] ?? ''}`),
      [kind.idField]: earlier?.[kind.idField] ?? sentOrRead(id, sentId, kind),
    };
    collection.set(id, record);
    const response = show(record, !earlier && operation.responses.has('201') ? 201 : status);
    return isCreation
      ? withHeader(response, 'Location', `${call.request.path.replace(/\/$/, '')}/${percentEncode(id)}`)
      : response;
  }

  /** The next number where the schema takes one, and otherwise a sample such as a UUID. */
  private newId({ idSchema }: Kind, collection: Collection, seed: string): string {
    let next = this.writes + 1;
    while (collection.has(String(next))) next += 1;
    if (fitsReply(idSchema, scalarOf(String(next), idSchema))) return String(next);
    const unused = { allOf: [idSchema], not: { enum: [...collection.keys()].map((id) => scalarOf(id, idSchema)) } };
    return textOf(sampleOf(unused, { direction: 'reply', seed: `${seed} ${next}` }).value);
  }
}

function sentOrRead(id: string, sentId: Json | undefined, { schema, idField, idSchema }: Kind): Json {
  if (sentId !== undefined && textOf(sentId) === id) return sentId;
  return scalarOf(id, propertyNamesOf(schema).includes(idField) ? childOf(schema, idField) : idSchema);
}

function kindOf(operation: Operation): Kind | undefined {
  const parameter = finalParameterOf(operation.path);
  if (parameter === undefined) return undefined;
  const schema = unwrapped(mediaFor(responseFor(operation, successStatusOf(operation)), '*/*')?.[1].schema ?? {});
  const idSchema = operation.parameters.find((each) => each.in === 'path' && each.name === parameter)?.schema ?? {};
  return { schema, idField: propertyNamesOf(schema).includes(parameter) ? parameter : 'id', idSchema };
}

/** Only a JSON object has fields to store. */
function recordIn({ request: { body }, route }: Call): JsonObject {
  const value = embeddedJson(decodeBody(bytesOf(body), body?.contentType) ?? '');
  const envelope = envelopeOf([...(route.operation.requestBody?.content.values() ?? [])][0]?.schema ?? {});
  const record = isJsonObject(value) && envelope !== undefined ? value[envelope] : value;
  return isJsonObject(record) ? record : {};
}
