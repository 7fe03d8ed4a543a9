import { listDeployments } from '../../environments/deployments.js';
import { nameOf } from '../../gate/explain.js';
import type { Call, Reply } from '../../http/route.js';
import { requireVersion } from '../../versions/queries.js';
import { page, pathsOf } from '../layout.js';
import { paged } from '../paging.js';
import { Facts, Heading, Pager, Section } from '../parts/blocks.js';
import { Deployments } from '../parts/deployments.js';
import { Choice } from '../parts/fields.js';
import { Marks, OutsideLink, Service, When } from '../parts/mentions.js';
import { contractNames, specNames } from '../parts/pairs.js';
import { Table } from '../parts/table.js';
import { namesOf } from '../queries/names.js';
import { publicationsOf } from '../queries/publications.js';

export async function versionPage(call: Call<'pacticipant'>): Promise<Reply> {
  const { db, optionalParam } = call;
  const links = pathsOf(call.links);
  const [named, branch, tag] = ['version', 'branch', 'tag'].map(optionalParam);
  const version = await requireVersion(db, {
    pacticipant: call.param('pacticipant'),
    version: named,
    branch,
    tag,
    latest: named === undefined,
  });
  const { id, pacticipant, number, buildUrl } = version;
  const published = [
    ...version.specs.map(({ kind, publishedAt, proven }) => ({
      what: `${specNames[kind]}${proven ? '' : ' (unproven)'}`,
      href: links.specs(pacticipant, number),
      providerName: undefined,
      publishedAt,
    })),
    ...(await publicationsOf(db, [id])).map(({ kind, providerName, publishedAt }) => ({
      what: contractNames[kind],
      href: links.publication(providerName, pacticipant, number, kind),
      providerName,
      publishedAt,
    })),
  ];
  const deployments = await paged(call.query, 50, (part) => listDeployments(db, { versionId: id }, part));
  return page(
    call.links,
    { title: nameOf(version), section: 'Services' },
    <>
      <Heading
        kind="Version"
        title={
          <>
            <Service name={pacticipant} /> {number}
          </>
        }
      >
        <form action={links.at('/can-i-deploy')}>
          <input type="hidden" name="pacticipant" value={pacticipant} />
          <input type="hidden" name="version" value={number} />
          <Choice
            label="Environment"
            name="environment"
            value="production"
            options={await namesOf(db, 'environments')}
            blank="Choose…"
            required
          />
          <button class="primary">Can I deploy?</button>
        </form>
      </Heading>
      <Facts
        facts={{
          Where: version.live.length + version.refs.length > 0 && <Marks of={version} />,
          Created: <When time={version.createdAt} />,
          Build: buildUrl && <OutsideLink url={buildUrl} />,
        }}
      />
      <Section title="Published">
        <Table
          rows={published}
          empty="It has published no contract and no spec."
          columns={[
            ['What', ({ what, href }) => <a href={href}>{what}</a>],
            ['For', ({ providerName }) => (providerName ? <Service name={providerName} /> : 'Its consumers')],
            ['Published', ({ publishedAt }) => <When time={publishedAt} />],
          ]}
        />
      </Section>
      <Section title="Deployments and releases">
        <Deployments by="environment" rows={deployments.rows} empty="It has never been deployed or released." />
        <Pager {...deployments} />
      </Section>
    </>,
  );
}
