import { now } from '../db/clock.js';
import { listEnvironments } from '../environments/queries.js';
import { link } from '../http/links.js';
import { pageIn, pagingOf } from '../http/paging.js';
import { hal, jsonRoute, noContent, route, saved, type Call, type Reply, type Route } from '../http/route.js';
import { aName, anObject, anOptionalText, BodySchema, type Optional } from '../http/schema.js';
import { ensurePacticipant, requirePacticipant } from '../pacticipants/queries.js';
import { pactProvidersOf } from '../pacts/queries.js';
import { countVersions, ensureVersion, listVersions, requireVersion, type RefName } from './queries.js';
import { placeVersion } from './refs.js';
import { versionView } from './views.js';

interface Fields {
  buildUrl?: Optional<string>;
  tags?: Optional<{ name: string }[]>;
}

const fields = new BodySchema<Fields>(
  anObject({
    buildUrl: anOptionalText,
    tags: { type: ['array', 'null'], maxItems: 100, items: anObject({ name: aName }, ['name']) },
  }),
);

const root = '/pacticipants/:pacticipant';
const path = `${root}/versions/:version` as const;

export const versionRoutes: Route[] = [
  route('GET', `${root}/versions`, { summary: 'List versions, newest first', handle: (call) => list(call) }),
  route('GET', `${root}/branches/:branch/versions`, {
    summary: "List a branch's versions, newest first",
    handle: (call) => list(call, { kind: 'branch', name: call.param('branch') }),
  }),
  route('GET', `${root}/tags/:tag/versions`, {
    summary: 'List the versions that have a tag, newest first',
    handle: (call) => list(call, { kind: 'tag', name: call.param('tag') }),
  }),
  route('GET', path, { summary: 'Read a version', handle: read }),
  route('GET', `${root}/latest-version`, { summary: 'Read the latest version', handle: read }),
  route('GET', `${root}/latest-version/:tag`, { summary: 'Read the latest version that has a tag', handle: read }),
  route('GET', `${root}/branches/:branch/latest-version`, { summary: 'Read the head of a branch', handle: read }),
  ...(['PUT', 'PATCH'] as const).map((method) =>
    jsonRoute(method, path, fields, {
      summary: 'Create or change a version',
      owner: ({ param }) => param('pacticipant'),
      handle: save,
    }),
  ),
  route('DELETE', path, {
    summary: 'Delete a version, with its tags, publications, results and deployments',
    handle: ({ write, param }) =>
      write(async (db) => {
        const { id } = await requireVersion(db, { pacticipant: param('pacticipant'), version: param('version') });
        await db.deleteFrom('versions').where('id', '=', id).execute();
        return noContent;
      }),
  }),
];

async function list({ db, links, query, param }: Call<'pacticipant'>, ref?: RefName): Promise<Reply> {
  const { id, name } = await requirePacticipant(db, param('pacticipant'));
  const asked = pageIn(query, 'largest');
  const versions = await listVersions(db, id, asked, ref);
  const providersOf = await pactProvidersOf(db, versions);
  const owner = links.pacticipant(name);
  const within = ref ? `/${ref.kind === 'tag' ? 'tags' : 'branches'}/${encodeURIComponent(ref.name)}` : '';
  const paging = pagingOf(asked, await countVersions(db, id, ref), `${owner}${within}/versions`, query);
  const each = versions.map(({ number }) => link(links.version(name, number), number));
  return hal({
    page: paging.page,
    _embedded: { versions: versions.map((version) => versionView(links, version, providersOf(version))) },
    _links: {
      ...paging.links,
      'pb:pacticipant': link(owner, name),
      'pb:versions': each,
      pacticipant: link(owner, name),
      versions: each,
    },
  });
}

async function view({ db, links, param, optionalParam }: Call<'pacticipant'>): Promise<object> {
  const [version, branch, tag] = ['version', 'branch', 'tag'].map(optionalParam);
  const found = await requireVersion(db, { pacticipant: param('pacticipant'), version, branch, tag, latest: !version });
  return versionView(links, found, (await pactProvidersOf(db, [found]))(found), await listEnvironments(db));
}

async function read(call: Call<'pacticipant'>): Promise<Reply> {
  return hal(await view(call));
}

async function save(call: Call<'pacticipant' | 'version'>, { buildUrl, tags }: Fields): Promise<Reply> {
  const { param, links } = call;
  const { isNew } = await call.write(async (db) => {
    const owner = await ensurePacticipant(db, param('pacticipant'));
    const version = await ensureVersion(db, owner.id, param('version'), buildUrl);
    if (!version.isNew && buildUrl !== undefined) {
      await db
        .updateTable('versions')
        .set({ build_url: buildUrl, updated_at: now() })
        .where('id', '=', version.id)
        .execute();
    }
    await placeVersion(db, call, owner, version, { tags: tags?.map(({ name }) => name) });
    return version;
  });
  return saved(await view(call), isNew, links.version(param('pacticipant'), param('version')));
}
