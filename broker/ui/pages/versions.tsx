import type { VNode } from 'preact';
import type { Version } from '../../gate/evidence.js';
import type { Call, Reply } from '../../http/route.js';
import { requirePacticipant } from '../../pacticipants/queries.js';
import { placeOf } from '../../versions/describe.js';
import { listVersions, requireVersion, type RefName } from '../../versions/queries.js';
import { page, useLinks } from '../layout.js';
import { paged } from '../paging.js';
import { Heading, Pager } from '../parts/blocks.js';
import { Marks, OutsideLink, Service, VersionLink, When } from '../parts/mentions.js';
import { Table, type Column } from '../parts/table.js';

export async function versionsPage({ db, links, query, param, optionalParam }: Call<'pacticipant'>): Promise<Reply> {
  const { id, name } = await requirePacticipant(db, param('pacticipant'));
  const [branch, tag] = ['branch', 'tag'].map(optionalParam);
  const ref: RefName | undefined = branch
    ? { kind: 'branch', name: branch }
    : tag
      ? { kind: 'tag', name: tag }
      : undefined;
  if (ref) await requireVersion(db, { pacticipant: name, branch, tag, latest: true });
  const versions = await paged(query, 50, (part) => listVersions(db, id, part, ref));
  return page(
    links,
    { title: `Versions of ${name}`, section: 'Services' },
    <>
      <Heading
        kind="Versions"
        title={
          <>
            <Service name={name} /> {placeOf({ branch, tag })}
          </>
        }
      />
      <section>
        <Versions rows={versions.rows} />
        <Pager {...versions} />
      </section>
    </>,
  );
}

export function Versions({ rows }: { rows: readonly Version[] }): VNode {
  const links = useLinks();
  const more: Column<Version> = [
    'More',
    ({ pacticipant, number, specs, buildUrl }) =>
      (specs.length > 0 || buildUrl) && (
        <span class="row">
          {specs.length > 0 && <a href={links.specs(pacticipant, number)}>Spec</a>}
          {buildUrl && <OutsideLink url={buildUrl} text="Build" />}
        </span>
      ),
  ];
  return (
    <Table
      rows={rows}
      empty="No versions."
      columns={[
        ['Version', (version) => <VersionLink of={version} />],
        ['Where', (version) => <Marks of={version} />],
        ['Created', ({ createdAt }) => <When time={createdAt} />],
        ...(rows.some(({ specs, buildUrl }) => specs.length > 0 || buildUrl) ? [more] : []),
      ]}
    />
  );
}
