import express, { type Express, type NextFunction, type Request, type Response, type Router } from 'express';
import { anyone } from '../access/actor.js';
import type { Parts } from '../parts.js';
import { baseUrlFinder } from './base-url.js';
import { callOf } from './call.js';
import { Links } from './links.js';
import { Problem } from './problem.js';
import type { Route } from './route.js';
import { problemOf, problemReply, send } from './send.js';

const verbs = { GET: 'get', POST: 'post', PUT: 'put', PATCH: 'patch', DELETE: 'delete' } as const;

/** `pages` answer a browser in place of the route at the same path. */
export function createApp(parts: Parts, routes: readonly Route[], pages: readonly Route[]): Express {
  const baseUrlOf = baseUrlFinder(parts.settings);

  function mount(router: Router, mounted: readonly Route[]): Router {
    for (const route of mounted) {
      router[verbs[route.method]](route.path, async (request, response) => {
        const call = callOf(parts, request, new Links(baseUrlOf(request)), anyone);
        const { handle } = await route.receive(call);
        await send(response, await handle());
      });
    }
    return router;
  }

  const app = express().disable('x-powered-by').enable('case sensitive routing').set('query parser', false);
  const forBrowsers = mount(express.Router({ caseSensitive: true }), pages);
  app.use((request, response, next) => (isFromBrowser(request) ? forBrowsers(request, response, next) : next()));
  mount(app.router, routes);
  app.use((request) => {
    throw noRoute(request, routes);
  });
  app.use(async (error: unknown, request: Request, response: Response, _next: NextFunction) => {
    const problem = problemOf(error);
    if (problem === undefined)
      parts.log.error({ err: error, method: request.method, path: request.path }, 'request failed');
    if (response.headersSent) response.destroy();
    else await send(response, problemReply(problem ?? new Problem(500, 'The broker failed. Its log has the cause.')));
  });
  return app;
}

/** Java's HTTP client lists HTML first by default, along with `image/gif`, and wants no page. */
function isFromBrowser({ headers: { accept = '' } }: Request): boolean {
  return accept.startsWith('text/html') && !accept.includes('json') && !accept.includes('image/gif');
}

function noRoute({ method, path }: Request, routes: readonly Route[]): Problem {
  const steps = path.replace(/(?<=.)\/$/, '').split('/');
  const fits = (route: Route): boolean => {
    const pattern = route.path.split('/');
    return pattern.length === steps.length && pattern.every((step, at) => step === steps[at] || step.startsWith(':'));
  };
  const allow = [...new Set(routes.filter(fits).map((route) => route.method))].join(', ');
  if (allow === '' || allow.includes(method))
    return new Problem(404, `There is nothing at ${path}. The index, at /, links to what there is.`);
  return new Problem(405, `${path} does not take ${method}. It takes ${allow}.`, {}, { allow });
}
