import type { Request } from 'express';
import type { Actor } from '../access/actor.js';
import { now } from '../db/clock.js';
import { transact } from '../db/transact.js';
import type { Parts } from '../parts.js';
import type { Links } from './links.js';
import { faultOfName } from './names.js';
import { invalid } from './problem.js';
import type { Call } from './route.js';

export function callOf(parts: Parts, request: Request, links: Links, actor: Actor): Call<string> {
  const { db } = parts.database;
  const { url, method, params } = request;
  const queryStart = url.indexOf('?');
  const optionalParam = (name: string): string | undefined => params[name]?.toString();
  for (const name of Object.keys(params)) {
    const fault = name === 'metadata' ? undefined : faultOfName(optionalParam(name) ?? '');
    if (fault !== undefined) throw invalid(name, fault);
  }
  return {
    ...parts,
    db,
    request,
    actor,
    links,
    query: new URLSearchParams(queryStart === -1 ? undefined : url.slice(queryStart)),
    optionalParam,
    param(name) {
      const value = optionalParam(name);
      if (value === undefined) throw new Error(`The route has no parameter "${name}".`);
      return value;
    },
    write: (work) =>
      transact(db, async (transaction) => {
        const result = await work(transaction);
        if (method === 'DELETE') {
          await transaction
            .insertInto('deletions')
            .values({ path: url, deleted_by: actor.name, created_at: now() })
            .execute();
        }
        return result;
      }),
  };
}
