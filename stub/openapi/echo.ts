import { unescape } from 'node:querystring';
import { isJsonObject, type Json } from '../../contracts/json.js';
import type { Route } from '../../contracts/openapi/check/router.js';
import { childOf } from '../../contracts/openapi/check/shape.js';
import { scalarOf } from '../../contracts/openapi/check/styles.js';
import type { Schema } from '../../contracts/openapi/model.js';
import { fitsReply } from './replies.js';

/** The name of the parameter that a path ends in, as `orderId` in `/orders/{orderId}`. */
export const finalParameterOf = (path: string): string | undefined => /\/\{([^{}]+)\}\/?$/.exec(path)?.[1];

/** Whoever asks for order 7 expects a reply about order 7, where the schema allows it. */
export function echoPathValues(sample: Json, schema: Schema, { operation, pathValues }: Route): Json {
  return [...pathValues].reduce((body, [name, text]) => {
    if (!isJsonObject(body)) return body;
    const key = !Object.hasOwn(body, name) && name === finalParameterOf(operation.path) ? 'id' : name;
    const echoed = { ...body, [key]: scalarOf(unescape(text), childOf(schema, key)) };
    return Object.hasOwn(body, key) && fitsReply(schema, echoed) ? echoed : body;
  }, sample);
}
