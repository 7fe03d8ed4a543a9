import { unescape } from 'node:querystring';
import { isJsonObject, type Json, type JsonObject } from '../../contracts/json.js';
import { scalarOf } from '../../contracts/openapi/check/styles.js';
import type { Operation, Parameter } from '../../contracts/openapi/model.js';
import { textOf } from '../../contracts/pact/reading/parts.js';
import type { Reply } from '../http/provider-client.js';
import { jsonIn } from '../http/reply-json.js';
import { isSafeMethod } from '../select.js';

/** What `POST /orders` made and `GET /orders` listed, so that `/orders/{id}` can be asked about an order that exists. */
export class KnownResources {
  readonly #created = new Map<string, JsonObject>();
  readonly #listed = new Map<string, JsonObject>();

  learn({ method, path }: Operation, reply: Reply): void {
    const collection = collectionOf(path);
    const value = jsonIn(reply);
    const members = isJsonObject(value) ? Object.values(value) : [];
    if (method === 'POST') {
      const located = /([^/?#]+)\/?(?:[?#]|$)/.exec(reply.headers.get('location')?.[0] ?? '')?.[1];
      const made = isJsonObject(value) ? { ...(isJsonObject(value.data) ? value.data : {}), ...value } : {};
      this.#created.set(collection, located === undefined ? made : { ...made, id: unescape(located) });
    } else if (method === 'GET' && !this.#listed.has(collection)) {
      const [first] = [value, ...members].find((each) => Array.isArray(each)) ?? [];
      if (isJsonObject(first)) this.#listed.set(collection, first);
    }
  }

  /** What was only listed is somebody's data, so it is never offered to a method that changes things. */
  valuesFor({ method, path }: Operation, parameter: Parameter): { created: Json[]; listed: Json[] } {
    const { name, schema } = parameter;
    const collection = collectionOf(path.slice(0, path.indexOf(`{${name}}`)));
    const valuesIn = (resource: JsonObject | undefined): Json[] => {
      const value = parameter.in === 'path' && resource ? (resource[name] ?? resource.id) : undefined;
      return value == null ? [] : [scalarOf(textOf(value), schema)];
    };
    const listed = isSafeMethod(method) ? valuesIn(this.#listed.get(collection)) : [];
    return { created: valuesIn(this.#created.get(collection)), listed };
  }
}

const collectionOf = (path: string): string => path.replace(/\{[^}]*\}/g, '{}').replace(/\/$/, '');
