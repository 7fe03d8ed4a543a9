import { STATUS_CODES } from 'node:http';
import type { Links } from '../../http/links.js';
import type { Problem } from '../../http/problem.js';
import type { Reply } from '../../http/route.js';
import { page, pathsOf } from '../layout.js';

export function errorPage(links: Links, { status, message, headers }: Problem): Reply {
  const title = STATUS_CODES[status] ?? 'Error';
  const reply = page(
    links,
    { title, status },
    <section>
      <div class="kind">Error {status}</div>
      <h1>{title}</h1>
      <p class="lines">{message}</p>
      <div>
        <a class="button" href={pathsOf(links).at('/')}>
          Go to the overview
        </a>
      </div>
    </section>,
  );
  return { ...reply, headers: { ...reply.headers, ...headers } };
}
