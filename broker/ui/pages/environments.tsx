import { plural } from '../../../contracts/text.js';
import { listDeployments } from '../../environments/deployments.js';
import { requireEnvironment } from '../../environments/queries.js';
import type { Call, Reply } from '../../http/route.js';
import { page, pathsOf } from '../layout.js';
import { paged } from '../paging.js';
import { Button, Heading, Pager, Section } from '../parts/blocks.js';
import { Deployments } from '../parts/deployments.js';
import { Pairs } from '../parts/pairs.js';
import { Reasons } from '../parts/reasons.js';
import { Banner, Status } from '../parts/status.js';
import { Table } from '../parts/table.js';
import { healthOf } from '../queries/health.js';
import { environmentPlaces } from '../queries/standings.js';

const section = 'Environments';

export async function environmentsPage(call: Call): Promise<Reply> {
  const links = pathsOf(call.links);
  const shown = await paged(call.query, 20, await environmentPlaces(call.db));
  const rows = await Promise.all(shown.rows.map(async (place) => ({ ...place, health: await healthOf(call, place) })));
  return page(
    call.links,
    { title: section, section },
    <>
      <Heading title={section} about="What is live where, and whether it all works together." />
      <section>
        <Table
          rows={rows}
          empty="There are none. Make one with: troth create-environment --name production --production"
          columns={[
            [
              'Environment',
              ({ name, environment }) => (
                <a class="name" href={links.environment(environment.uuid)}>
                  {name}
                </a>
              ),
            ],
            [
              'State',
              ({ health: { state, text }, environment }) => (
                <Status state={state} text={text} href={links.environment(environment.uuid)} />
              ),
            ],
            ['Live', ({ versions }) => plural(versions.length, 'version')],
            ['Kind', ({ environment }) => (environment.production ? 'Production' : 'Not production')],
          ]}
        />
        <Pager {...shown} />
      </section>
    </>,
  );
}

export async function environmentPage(call: Call<'uuid'>): Promise<Reply> {
  const { db, query } = call;
  const {
    id,
    name,
    display_name: displayName,
    production,
  } = await requireEnvironment(db, { uuid: call.param('uuid') });
  const live = await listDeployments(db, { environmentId: id, live: true });
  const versions = live.map((row) => ({ id: row.version_id, pacticipantId: row.pacticipant_id }));
  const { state, text, troubled, objections } = await healthOf(call, { name, versions });
  const byName = live.toSorted((a, b) => a.pacticipant.localeCompare(b.pacticipant));
  const shown = await paged(query, 25, byName, 'livePage');
  const history = await paged(query, 25, (part) => listDeployments(db, { environmentId: id }, part));
  const headlines = {
    passed: 'Everything that is live here is compatible.',
    failed: 'Some of what is live here is not compatible.',
    unknown: 'Not all that is live here is known to be compatible.',
    neutral: 'There is nothing to check here.',
  };
  return page(
    call.links,
    { title: name, section },
    <>
      <Heading
        kind={production ? 'Production environment' : 'Environment'}
        title={name}
        about={displayName?.toLowerCase() !== name.toLowerCase() && displayName}
      >
        <Button href={pathsOf(call.links).at(`/network?environment=${encodeURIComponent(name)}`)}>Network</Button>
      </Heading>
      <section>
        <Banner state={state}>
          <h2>{headlines[state]}</h2>
          <p>{text}.</p>
        </Banner>
        {troubled.length > 0 && <Pairs pairs={troubled} />}
        {objections && <Reasons {...objections} />}
      </section>
      <div class="halves">
        <Section title="Live">
          <Deployments by="service" rows={shown.rows} empty="Nothing is live here." />
          <Pager {...shown} />
        </Section>
        <Section title="History">
          <Deployments by="service" rows={history.rows} empty="Nothing has been deployed or released here." />
          <Pager {...history} />
        </Section>
      </div>
    </>,
  );
}
