import { selfOnly } from './links.js';
import { unavailable } from './outage.js';
import { hal, route, type Route } from './route.js';
import { withinSeconds } from './time-limit.js';

const READY_SECONDS = 3;

export const healthRoutes: Route[] = [
  ...['/health', '/diagnostic/status/heartbeat'].map((path) =>
    route('GET', path, {
      summary: 'Whether the process is up',
      access: 'open',
      handle: ({ links }) => hal({ ok: true, _links: selfOnly(links.at(path)) }),
    }),
  ),
  ...['/ready', '/diagnostic/status/dependencies'].map((path) =>
    route('GET', path, {
      summary: 'Whether the database answers',
      access: 'open',
      async handle({ db, links }) {
        await withinSeconds(READY_SECONDS, db.selectFrom('pacticipants').select('id').limit(1).execute(), () =>
          unavailable(`The database did not answer within ${READY_SECONDS} seconds.`),
        );
        return hal({ ok: true, database: { ok: true }, _links: selfOnly(links.at(path)) });
      },
    }),
  ),
];
