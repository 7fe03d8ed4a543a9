import { createRequire } from 'node:module';
import { groupBy } from '../../contracts/group-by.js';
import { accessTo } from '../access/doorkeeper.js';
import type { Route } from '../http/route.js';
import type { Settings } from '../settings/settings.js';
import { answers } from './answers.js';
import { operating } from './operating.js';
import { queries } from './queries.js';
import { otherReply, problem, replies, type Content } from './replies.js';
import { resources } from './resources.js';
import { text } from './shapes.js';

const readPackage: (name: string) => { version: string } = createRequire(import.meta.url);

/** The request bodies that a reader checks, and not a schema. */
const otherBodies: readonly (readonly [RegExp, Content])[] = [
  [/^(PUT|PATCH) \/pacts?\//, { 'application/json': { type: 'object' } }],
  [/^POST \/import$/, { 'application/x-ndjson': text }],
];

/** An OpenAPI 3.1 document of these routes. */
export function describeRoutes(routes: readonly Route[], settings: Settings, baseUrl: string): object {
  const paths = [...groupBy(routes, ({ path }) => path)].map(([path, sharing]): [string, object] => [
    path.replace(/:(\w+)/g, '{$1}'),
    Object.fromEntries(sharing.map((route) => [route.method.toLowerCase(), operationOf(route, settings)])),
  ]);
  return {
    openapi: '3.1.0',
    info: {
      title: 'Troth',
      version: readPackage('troth/package.json').version,
      summary: "A contract broker with the Pact Broker's API",
    },
    servers: [{ url: baseUrl }],
    security: [{ basic: [] }, { bearer: [] }],
    paths: Object.fromEntries(paths.sort(([a], [b]) => (a < b ? -1 : 1))),
    components: {
      securitySchemes: {
        basic: { type: 'http', scheme: 'basic' },
        bearer: { type: 'http', scheme: 'bearer', bearerFormat: 'JWT' },
      },
      responses: { Problem: { description: 'Why the request was not done.', content: mediaTypes(problem) } },
      schemas: { ...resources, ...answers, ...operating },
    },
  };
}

function operationOf(route: Route, settings: Settings): object {
  const { method, path, summary, bodySchema } = route;
  const lookUp = <Found>(list: readonly (readonly [RegExp, Found])[]): Found | undefined =>
    list.find(([pattern]) => pattern.test(`${method} ${path}`))?.[1];
  const access = accessTo(route, settings);
  const inPath = [...path.matchAll(/:(\w+)/g)].map(([, name]) => ({ name, in: 'path', required: true, schema: text }));
  const body = bodySchema ? { 'application/json': bodySchema } : lookUp(otherBodies);
  const refused = { $ref: '#/components/responses/Problem' };
  return {
    summary,
    description: access === 'open' ? undefined : `Needs the ${access} role.`,
    tags: [path.split('/')[1] || 'index'],
    security: access === 'open' ? [] : undefined,
    parameters: [...inPath, ...(lookUp(queries) ?? [])],
    requestBody: body && {
      required: bodySchema === undefined || 'required' in bodySchema,
      content: mediaTypes(body),
    },
    responses: {
      ...(method === 'DELETE' && { 204: { description: 'Deleted.' } }),
      '2XX': { description: 'Done.', content: mediaTypes(lookUp(replies) ?? otherReply) },
      '4XX': refused,
      '5XX': refused,
    },
  };
}

function mediaTypes(content: Content): object {
  return Object.fromEntries(Object.entries(content).map(([type, schema]) => [type, { schema }]));
}
