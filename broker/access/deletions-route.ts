import { halTime } from '../db/clock.js';
import { pageIn, pagingOf } from '../http/paging.js';
import { hal, route, type Route } from '../http/route.js';

export const deletionsRoute: Route = route('GET', '/deletions', {
  summary: 'List who deleted what, newest first',
  access: 'admin',
  async handle({ db, links, query }) {
    const asked = pageIn(query);
    const all = db.selectFrom('deletions');
    const rows = await all.selectAll().orderBy('id', 'desc').limit(asked.size).offset(asked.offset).execute();
    const { total } = await all.select(({ fn }) => fn.countAll<number>().as('total')).executeTakeFirstOrThrow();
    const paging = pagingOf(asked, total, links.at('/deletions'), query);
    const deletions = rows.map((row) => ({
      path: row.path,
      deletedBy: row.deleted_by,
      deletedAt: halTime(row.created_at),
    }));
    return hal({ _embedded: { deletions }, page: paging.page, _links: paging.links });
  },
});
