import { halTime, now } from '../db/clock.js';
import type { Db } from '../db/tables.js';
import { link } from '../http/links.js';
import { pageIn, pagingOf } from '../http/paging.js';
import { notFound } from '../http/problem.js';
import { hal, noContent, route, saved, type Call, type Route } from '../http/route.js';
import { ensurePacticipant, requirePacticipant } from './queries.js';

type LabelCall = Call<'pacticipant' | 'label'>;

const path = '/pacticipants/:pacticipant/labels/:label';

export const labelRoutes: Route[] = [
  route('GET', '/labels', {
    summary: 'List the labels in use',
    async handle({ db, links, query }) {
      const asked = pageIn(query, 'largest');
      const labels = await db.selectFrom('labels').select('name').distinct().orderBy('name').execute();
      const paging = pagingOf(asked, labels.length, links.at('/labels'), query);
      const shown = labels.slice(asked.offset, asked.offset + asked.size);
      return hal({ page: paging.page, _embedded: { labels: shown }, _links: paging.links });
    },
  }),
  route('GET', path, {
    summary: 'Read a label',
    handle: async (call) => hal(view(call, await requireLabel(call.db, call))),
  }),
  route('PUT', path, {
    summary: 'Label a pacticipant',
    owner: ({ param }) => param('pacticipant'),
    handle: (call) =>
      call.write(async (db) => {
        const { id, name } = await ensurePacticipant(db, call.param('pacticipant'));
        const time = now();
        await db
          .insertInto('labels')
          .values({ pacticipant_id: id, name: call.param('label'), created_at: time })
          .onConflict((conflict) => conflict.doNothing())
          .execute();
        const label = await requireLabel(db, call);
        return saved(view(call, label), label.created_at === time, call.links.label(name, label.name));
      }),
  }),
  route('DELETE', path, {
    summary: 'Remove a label',
    handle: (call) =>
      call.write(async (db) => {
        const { pacticipant_id, name } = await requireLabel(db, call);
        await db.deleteFrom('labels').where('pacticipant_id', '=', pacticipant_id).where('name', '=', name).execute();
        return noContent;
      }),
  }),
];

interface Label {
  readonly pacticipant_id: number;
  readonly name: string;
  readonly created_at: string;
}

async function requireLabel(db: Db, { param }: LabelCall): Promise<Label> {
  const { id, name } = await requirePacticipant(db, param('pacticipant'));
  return db
    .selectFrom('labels')
    .selectAll()
    .where('pacticipant_id', '=', id)
    .where('name', '=', param('label'))
    .executeTakeFirstOrThrow(() => notFound(`${name} has no label "${param('label')}".`));
}

function view({ links, param }: LabelCall, { name, created_at }: Label): object {
  const pacticipant = param('pacticipant');
  return {
    name,
    createdAt: halTime(created_at),
    _links: {
      self: link(links.label(pacticipant, name), name),
      pacticipant: link(links.pacticipant(pacticipant), pacticipant),
    },
  };
}
