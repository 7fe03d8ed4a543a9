import { halTime } from '../db/clock.js';
import type { Db } from '../db/tables.js';
import { link, type Links } from '../http/links.js';
import { pageIn, pagingOf } from '../http/paging.js';
import { notFound } from '../http/problem.js';
import { nameIn, namesIn } from '../http/query.js';
import { hal, noContent, route, type Route } from '../http/route.js';
import { requirePacticipant, type Pacticipant } from '../pacticipants/queries.js';
import { listBranches, type Branch } from './branches.js';

const root = '/pacticipants/:pacticipant/branches';

export const branchRoutes: Route[] = [
  route('GET', root, {
    summary: 'List branches',
    async handle({ db, links, query, param }) {
      const { id, name } = await requirePacticipant(db, param('pacticipant'));
      const asked = pageIn(query);
      const { branches, total } = await listBranches(db, id, { search: nameIn(query, 'name') }, asked);
      const paging = pagingOf(asked, total, `${links.pacticipant(name)}/branches`, query);
      return hal({
        page: paging.page,
        _embedded: { branches: branches.map((branch) => view(links, name, branch)) },
        _links: {
          ...paging.links,
          'pb:branches': branches.map((branch) => link(links.branch(name, branch.name), branch.name)),
        },
      });
    },
  }),
  route('GET', `${root}/:branch`, {
    summary: 'Read a branch',
    async handle({ db, links, param }) {
      const owner = await requirePacticipant(db, param('pacticipant'));
      return hal(view(links, owner.name, await requireBranch(db, owner, param('branch'))));
    },
  }),
  route('DELETE', `${root}/:branch`, {
    summary: 'Delete a branch. Its versions stay',
    access: 'write',
    owner: ({ param }) => param('pacticipant'),
    handle: ({ write, param }) =>
      write(async (db) => {
        const owner = await requirePacticipant(db, param('pacticipant'));
        const { name } = await requireBranch(db, owner, param('branch'));
        await deletingBranches(db, owner).where('name', '=', name).execute();
        return noContent;
      }),
  }),
  route('DELETE', root, {
    summary: 'Delete every branch but the main one and those given as `exclude[]`',
    access: 'write',
    owner: ({ param }) => param('pacticipant'),
    handle: ({ write, param, query }) =>
      write(async (db) => {
        const owner = await requirePacticipant(db, param('pacticipant'));
        const kept = [owner.main_branch ?? '', ...namesIn(query, 'exclude[]'), ...namesIn(query, 'exclude')];
        const { numDeletedRows } = await deletingBranches(db, owner)
          .where('name', 'not in', kept)
          .executeTakeFirstOrThrow();
        return hal({ notices: [{ type: 'success', text: `Branches deleted: ${Number(numDeletedRows)}.` }] }, 202);
      }),
  }),
];

function deletingBranches(db: Db, { id }: Pacticipant) {
  return db.deleteFrom('refs').where('pacticipant_id', '=', id).where('kind', '=', 'branch');
}

async function requireBranch(db: Db, owner: Pacticipant, name: string): Promise<Branch> {
  const [branch] = (await listBranches(db, owner.id, { name })).branches;
  if (branch === undefined) throw notFound(`${owner.name} has no branch "${name}".`);
  return branch;
}

function view(links: Links, pacticipant: string, { name, createdAt, updatedAt }: Branch): object {
  const self = links.branch(pacticipant, name);
  return {
    name,
    updatedAt: halTime(updatedAt),
    createdAt: halTime(createdAt),
    _links: {
      self: link(self),
      'pb:latest-version': link(`${self}/latest-version`),
      'pb:versions': link(`${self}/versions`),
    },
  };
}
