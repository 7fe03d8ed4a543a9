import type { IncomingMessage, ServerResponse } from 'node:http';
import express, { type ErrorRequestHandler, type Express } from 'express';
import { Problem } from './problem.js';
import type { Route } from './route.js';

/** Where a request belongs, or why it belongs nowhere. */
export type Destination =
  | { readonly route: Route; readonly parameters: Readonly<Record<string, string>> }
  | { readonly route?: undefined; readonly refusal: unknown };

type Serve = (request: IncomingMessage, response: ServerResponse, destination: Destination) => void;

const verbs = { GET: 'get', POST: 'post', PUT: 'put', PATCH: 'patch', DELETE: 'delete' } as const;

/** Hands every request to `serve`, with the first route that fits. A browser is offered `pages` first. */
export function createRouter(routes: readonly Route[], pages: readonly Route[], serve: Serve): Express {
  const app = express().disable('x-powered-by').enable('case sensitive routing');
  const forBrowsers = express.Router({ caseSensitive: true });
  app.use((request, response, next) => (isFromBrowser(request) ? forBrowsers(request, response, next) : next()));

  for (const [router, table] of [
    [forBrowsers, pages],
    [app.router, routes],
  ] as const) {
    for (const route of table) {
      router.route(route.path)[verbs[route.method]]<Record<string, string>>((request, response) => {
        serve(request, response, { route, parameters: request.params });
      });
    }
  }

  const allowed = new WeakMap<IncomingMessage, string[]>();
  for (const { path, method } of routes) {
    app.all(path, (request, _response, next) => {
      allowed.set(request, [...(allowed.get(request) ?? []), method]);
      next();
    });
  }
  app.use((request, response) => {
    serve(request, response, { refusal: refusalOf(request.method, request.path, allowed.get(request) ?? []) });
  });
  // Express knows an error handler by its four parameters.
  const refuse: ErrorRequestHandler = (refusal: unknown, request, response, _next) =>
    serve(request, response, { refusal });
  return app.use(refuse);
}

function refusalOf(method: string, path: string, allowed: readonly string[]): Problem {
  const allow = [...new Set(allowed)].join(', ');
  if (allow === '') return new Problem(404, `There is nothing at ${path}. The index, at /, links to what there is.`);
  return new Problem(405, `${path} does not take ${method}. It takes ${allow}.`, {}, { allow });
}

/** Java's HTTP client lists HTML first by default, along with `image/gif`, and wants no page. */
export function isFromBrowser({ headers: { accept = '' } }: IncomingMessage): boolean {
  return accept.startsWith('text/html') && !accept.includes('json') && !accept.includes('image/gif');
}
