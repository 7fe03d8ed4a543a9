import { selfOnly } from './links.js';
import { hal, route, type Route } from './route.js';

export const healthRoutes: Route[] = ['/health', '/diagnostic/status/heartbeat'].map((path) =>
  route('GET', path, {
    summary: 'Whether the process is up',
    access: 'open',
    handle: ({ links }) => hal({ ok: true, _links: selfOnly(links.at(path)) }),
  }),
);
