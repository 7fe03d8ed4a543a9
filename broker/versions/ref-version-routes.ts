import { halTime, now } from '../db/clock.js';
import type { Db, RefKind } from '../db/tables.js';
import type { Ref, Version } from '../gate/evidence.js';
import { link, type Links } from '../http/links.js';
import { notFound } from '../http/problem.js';
import { hal, noContent, route, saved, type Call, type Route } from '../http/route.js';
import { ensurePacticipant } from '../pacticipants/queries.js';
import { ensureVersion, requireVersion } from './queries.js';
import { addTag, addToBranch } from './refs.js';

/** A version's tags and its places on branches. */
export const refVersionRoutes: Route[] = [
  ...routesOf('tag', '/pacticipants/:pacticipant/versions/:version/tags/:tag', "a version's tag"),
  ...routesOf(
    'branch',
    '/pacticipants/:pacticipant/branches/:branch/versions/:version',
    "a version's place on a branch",
  ),
];

function routesOf(kind: RefKind, path: string, thing: string): Route[] {
  const owner = ({ param }: Call<string>): string => param('pacticipant');

  async function find(db: Db, { param }: Call<string>): Promise<{ version: Version; ref: Ref }> {
    const version = await requireVersion(db, { pacticipant: param('pacticipant'), version: param('version') });
    const ref = version.refs.find((each) => each.kind === kind && each.name === param(kind));
    if (ref === undefined) throw notFound(`${version.pacticipant} ${version.number} has no ${kind} "${param(kind)}".`);
    return { version, ref };
  }

  return [
    route('GET', path, {
      summary: `Read ${thing}`,
      handle: async (call) => hal(view(call.links, await find(call.db, call))),
    }),
    route('PUT', path, {
      summary: `Create ${thing}, and the version if need be`,
      owner,
      handle: (call) =>
        call.write(async (db) => {
          const { param, links } = call;
          const pacticipant = await ensurePacticipant(db, param('pacticipant'));
          const version = await ensureVersion(db, pacticipant.id, param('version'));
          const startedAt = now();
          await (kind === 'tag' ? addTag : addToBranch)(db, call, pacticipant, version, param(kind));
          const url = links.refVersion(pacticipant.name, param('version'), kind, param(kind));
          const found = await find(db, call);
          return saved(view(links, found), found.ref.createdAt > startedAt, url);
        }),
    }),
    route('DELETE', path, {
      summary: `Remove ${thing}`,
      access: 'write',
      owner,
      handle: (call) =>
        call.write(async (db) => {
          const { version, ref } = await find(db, call);
          await db
            .deleteFrom('ref_versions')
            .where('version_id', '=', version.id)
            .where('kind', '=', kind)
            .where('name', '=', ref.name)
            .execute();
          return noContent;
        }),
    }),
  ];
}

function view(links: Links, { version: { pacticipant, number }, ref }: { version: Version; ref: Ref }): object {
  const self = link(links.refVersion(pacticipant, number, ref.kind, ref.name), ref.name);
  const version = link(links.version(pacticipant, number), number);
  return {
    name: ref.name,
    createdAt: halTime(ref.createdAt),
    _links:
      ref.kind === 'tag'
        ? { self, version, pacticipant: link(links.pacticipant(pacticipant), pacticipant) }
        : { self, 'pb:branch': link(links.branch(pacticipant, ref.name), ref.name), 'pb:version': version },
  };
}
