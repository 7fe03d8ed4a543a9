import { hal, route, type Route } from '../http/route.js';

/** `allRoutes` is a function, since this route is one of them. */
export function openApiRoute(allRoutes: () => readonly Route[]): Route {
  return route('GET', '/openapi.json', {
    summary: 'This description of the API',
    async handle({ settings, links }) {
      const { describeRoutes } = await import('./document.js');
      return {
        ...hal(describeRoutes(allRoutes(), settings, links.base)),
        contentType: 'application/json;charset=utf-8',
      };
    },
  });
}
