import { listDeployments } from '../../environments/deployments.js';
import { countIn } from '../../http/query.js';
import type { Call, Reply } from '../../http/route.js';
import { listPacticipants } from '../../pacticipants/listing.js';
import { requirePacticipant } from '../../pacticipants/queries.js';
import { versionsWithSpecs } from '../../specs/queries.js';
import { owedBy } from '../../to-verify/owed.js';
import { listVersions } from '../../versions/queries.js';
import { page, pathsOf } from '../layout.js';
import { paged } from '../paging.js';
import { Button, Facts, Heading, Section } from '../parts/blocks.js';
import { Deployments } from '../parts/deployments.js';
import { Integrations } from '../parts/integrations.js';
import { OutsideLink, VersionLink, When } from '../parts/mentions.js';
import { Owed } from '../parts/owed.js';
import { Table } from '../parts/table.js';
import { placesInUse, standingsIn } from '../queries/standings.js';
import { recentBranches } from '../queries/versions.js';
import { Versions } from './versions.js';

const policies = { used: 'Block those in use', all: 'Block all', report: 'Only report' };

/** How many webhooks the button of the owed verifications has just fired. */
const firedIn = (query: URLSearchParams): number | undefined =>
  query.get('fired') === '0' ? 0 : countIn(query, 'fired', 1e9);

export async function pacticipantPage(call: Call): Promise<Reply> {
  const { db, query, optionalParam } = call;
  const links = pathsOf(call.links);
  const pacticipant = await requirePacticipant(db, optionalParam('pacticipant') ?? optionalParam('provider') ?? '');
  const { id, name, display_name: displayName, repository_url: repository } = pacticipant;
  const labels = (await listPacticipants(db, { id })).pacticipants[0]?.labels ?? [];
  const { places, rows } = await standingsIn(call, await placesInUse(db), id);
  const [specVersion] = await versionsWithSpecs(db, id, 1);
  const sides = {
    Consumers: rows.filter(({ provider }) => provider === name),
    Providers: rows.filter(({ consumer }) => consumer === name),
  };
  return page(
    call.links,
    { title: name, section: 'Services' },
    <>
      <Heading kind="Service" title={name} about={displayName !== name && displayName}>
        <Button href={links.at(`/can-i-deploy?pacticipant=${encodeURIComponent(name)}`)}>Can I deploy?</Button>
        {specVersion !== undefined && <Button href={links.specs(name, specVersion)}>Spec</Button>}
        <Button href={links.at(`/network?service=${encodeURIComponent(name)}`)}>Network</Button>
      </Heading>
      <Facts
        facts={{
          'Main branch': pacticipant.main_branch ?? 'Not set',
          'Breaking changes': policies[pacticipant.breaking_change_policy],
          Labels: labels.join(', '),
          Repository: repository && <OutsideLink url={repository} />,
          'First seen': <When time={pacticipant.created_at} />,
        }}
      />
      <Owed owed={await paged(query, 10, await owedBy(db, pacticipant))} fired={firedIn(query)} />
      {Object.entries(sides).map(
        ([title, own]) =>
          own.length > 0 && (
            <Section title={title}>
              <Integrations places={places} rows={own} />
            </Section>
          ),
      )}
      <div class="halves">
        <Section title="Live">
          <Deployments
            by="environment"
            rows={await listDeployments(db, { pacticipantId: id, live: true })}
            empty="It is not live anywhere."
          />
        </Section>
        <Section title="Recent branches">
          <Table
            rows={await recentBranches(db, pacticipant)}
            empty="No recent version is on a branch."
            columns={[
              [
                'Branch',
                (branch) => (
                  <a class="name" href={links.branch(name, branch.name)}>
                    {branch.name}
                  </a>
                ),
              ],
              ['Head', ({ head }) => <VersionLink of={head} />],
              ['Created', ({ head }) => <When time={head.createdAt} />],
            ]}
          />
        </Section>
      </div>
      <Section title="Newest versions">
        <Versions rows={await listVersions(db, id, { size: 10, offset: 0 })} />
        <div>
          <Button href={`${links.pacticipant(name)}/versions`}>All versions</Button>
        </div>
      </Section>
    </>,
  );
}
