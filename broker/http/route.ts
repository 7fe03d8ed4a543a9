import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import type { SchemaObject } from 'ajv';
import type { Actor, Role } from '../access/actor.js';
import type { Db } from '../db/tables.js';
import type { Parts } from '../parts.js';
import { readJsonBody } from './body.js';
import type { RequestIds } from './exchange.js';
import type { Links } from './links.js';
import type { BodySchema } from './schema.js';

export type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

/** A request, with what is needed to answer it. `Parameter` is the names that its path is known to have. */
export interface Call<Parameter extends string = never> extends Parts {
  readonly db: Db;
  readonly request: IncomingMessage;
  readonly ids: RequestIds;
  readonly actor: Actor;
  readonly links: Links;
  readonly query: URLSearchParams;
  /** A part of the path, decoded. It is a valid name. */
  readonly param: (name: Parameter) => string;
  /** For a handler that serves several paths. */
  readonly optionalParam: (name: string) => string | undefined;
  /** As `transact`. In a DELETE, it also records who deleted what. */
  readonly write: <Result>(work: (transaction: Db) => Promise<Result>) => Promise<Result>;
}

type ParameterOf<Path extends string> = string extends Path
  ? string
  : Path extends `${string}:${infer Rest}`
    ? Rest extends `${infer Name}/${infer Tail}`
      ? Name | ParameterOf<Tail>
      : Rest
    : never;

export interface Reply {
  readonly status: number;
  /** HAL JSON unless set. */
  readonly contentType?: string;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: string | Buffer | Readable;
}

export const hal = (value: object, status = 200): Reply => ({ status, body: JSON.stringify(value) });

/** 201 for what a request has created, and 200 for what was already there. */
export function saved(value: object, isNew: boolean, location: string): Reply {
  return isNew ? { ...hal(value, 201), headers: { location } } : hal(value);
}

export const noContent: Reply = { status: 204 };

interface Definition<Path extends string, Body> {
  readonly summary: string;
  /** Unless set: `read` for GET, `admin` for DELETE, and otherwise `write`. */
  readonly access?: Role | 'open';
  /** The pacticipant that it writes for. Credentials that are tied to pacticipants can use no write route without it. */
  readonly owner?: (call: Call<ParameterOf<Path>>, body: Body) => string | Promise<string>;
  /** Whether it works through the whole history, and so has no limit on its time or on a body that it streams. */
  readonly isBulk?: boolean;
  readonly handle: (call: Call<ParameterOf<Path>>, body: Body) => Reply | Promise<Reply>;
}

export interface Route {
  readonly method: Method;
  /** With `:name` for each parameter. */
  readonly path: string;
  readonly summary: string;
  readonly access: Role | 'open';
  readonly hasOwner: boolean;
  readonly isBulk: boolean;
  readonly bodySchema?: SchemaObject;
  /** Reads and checks the body, and changes nothing. */
  readonly receive: (call: Call<string>) => Promise<{
    owner: () => string | undefined | Promise<string>;
    handle: () => Reply | Promise<Reply>;
  }>;
}

/** A route whose handler reads the request's body itself, if it has one. */
export function route<Path extends string>(method: Method, path: Path, definition: Definition<Path, undefined>): Route {
  return routeReading(method, path, definition, () => Promise.resolve(undefined));
}

/** A route that takes JSON. An empty body counts as `{}`. */
export function jsonRoute<Path extends string, Body>(
  method: Method,
  path: Path,
  body: BodySchema<Body>,
  definition: Definition<Path, Body>,
): Route {
  const read = async ({ request, settings }: Call): Promise<Body> => body.check(await readJsonBody(request, settings));
  return { ...routeReading(method, path, definition, read), bodySchema: body.schema };
}

function routeReading<Path extends string, Body>(
  method: Method,
  path: Path,
  { summary, access, owner, isBulk = false, handle }: Definition<Path, Body>,
  read: (call: Call<string>) => Promise<Body>,
): Route {
  return {
    method,
    path,
    summary,
    access: access ?? (method === 'GET' ? 'read' : method === 'DELETE' ? 'admin' : 'write'),
    hasOwner: owner !== undefined,
    isBulk,
    async receive(call) {
      const body = await read(call);
      return { owner: () => owner?.(call, body), handle: () => handle(call, body) };
    },
  };
}
