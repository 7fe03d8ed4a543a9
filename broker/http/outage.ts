import { codeOf, messageOf } from '../../contracts/input-error.js';
import { Problem } from './problem.js';

/** By SQLite's result codes, PostgreSQL's SQLSTATEs, Node's socket errors, and the messages of `pg`, which has no codes. */
const outages: readonly [sign: RegExp, message: string][] = [
  [/^(SQLITE_FULL|53100|ENOSPC|EDQUOT)$/, "The database's disk is full."],
  [/^(SQLITE_(IOERR|CANTOPEN)\w*|58030)$/, "The database's files cannot be read or written. Its disk may be full."],
  [/^(SQLITE_READONLY\w*|25006)$/, 'The database takes no writes.'],
  [/^(SQLITE_(BUSY|LOCKED|NOMEM)\w*|53\w{3}|55P03|57014)$/, 'The database is too busy.'],
  [/^(08\w{3}|28\w{3}|57P0\d|3D000|55000)$/, 'The database cannot be reached.'],
  [
    /^(ECONN(REFUSED|RESET|ABORTED)|EPIPE|ETIMEDOUT|ENOTFOUND|EAI_AGAIN|E(HOST|NET)(UNREACH|DOWN))$/,
    'The database cannot be reached.',
  ],
  [
    /^(Connection terminated|timeout exceeded when trying to connect|Client .* not queryable|connect ENOENT)/,
    'The database cannot be reached.',
  ],
];

export function unavailable(message: string): Problem {
  return new Problem(503, `${message} Try again: the broker recovers by itself.`, {}, { 'retry-after': '2' });
}

/** The 503 for an error that comes from the state of the database, and not from the request or the broker's code. */
export function outageOf(error: unknown): Problem | undefined {
  const found = outages.find(([sign]) => sign.test(codeOf(error) ?? '') || sign.test(messageOf(error)));
  return found && unavailable(found[1]);
}
