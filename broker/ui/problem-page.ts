import { Links } from '../http/links.js';
import type { Problem } from '../http/problem.js';
import type { Reply } from '../http/route.js';

/** What a browser gets in place of `problemReply`. `baseUrl` may throw: a bad Host header is one of the problems. */
export async function problemPage(problem: Problem, baseUrl: () => string): Promise<Reply> {
  const { errorPage } = await import('./pages/error.js');
  try {
    return errorPage(new Links(baseUrl()), problem);
  } catch {
    return errorPage(new Links(''), problem);
  }
}
