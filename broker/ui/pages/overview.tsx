import type { VNode } from 'preact';
import { plural, shellWord } from '../../../contracts/text.js';
import type { Call, Reply } from '../../http/route.js';
import { attempt } from '../attempt.js';
import { page } from '../layout.js';
import { paged } from '../paging.js';
import { Command, Heading, Pager } from '../parts/blocks.js';
import { isFound, Search, searchIn } from '../parts/fields.js';
import { Integrations, searchTextOf } from '../parts/integrations.js';
import { Fault, Status } from '../parts/status.js';
import { placesInUse, standingsIn } from '../queries/standings.js';

const frame = { title: 'Overview', section: 'Overview' } as const;

export async function overviewPage(call: Call): Promise<Reply> {
  const { places, rows } = await standingsIn(call, await placesInUse(call.db));
  if (rows.length === 0) return page(call.links, frame, <GettingStarted address={call.links.base} />);
  const search = searchIn(call.query);
  const found = rows.filter((row) => isFound(searchTextOf(row), search));
  const { result: shown, fault, status } = await attempt(() => paged(call.query, 200, found));
  return page(
    call.links,
    { ...frame, status },
    <>
      <Heading
        title="Overview"
        about={`${plural(rows.length, 'integration')}, on the main branch and in each environment.`}
      >
        <Search label="Find a service" value={search} />
      </Heading>
      <section>
        <Fault text={fault} />
        <div class="row">
          {(['failed', 'unknown', 'passed'] as const).map((state) => {
            const count = rows.filter((row) => row.state === state).length;
            return count > 0 && <Status state={state} text={`${count} ${state}`} />;
          })}
        </div>
        {shown && <Integrations places={places} rows={shown.rows} empty={`No integration matches “${search}”.`} />}
        <Pager {...shown} />
      </section>
    </>,
  );
}

function GettingStarted({ address }: { address: string }): VNode {
  const version = '"$(git rev-parse HEAD)"';
  const steps = {
    'Point your tools at this broker, and name an environment': [
      `export PACT_BROKER_BASE_URL=${shellWord(address)}`,
      'troth create-environment --name production --production',
    ],
    'Publish what a consumer needs': [`troth publish pacts --consumer-app-version ${version} --branch main`],
    'Verify the provider against it': [
      `troth verify --provider orders --provider-base-url http://localhost:8080 --provider-app-version ${version} --provider-branch main --publish`,
    ],
    'Ask before you deploy, and record it afterwards': [
      `troth can-i-deploy --pacticipant orders --version ${version} --to-environment production`,
      `troth record-deployment --pacticipant orders --version ${version} --environment production`,
    ],
  };
  return (
    <>
      <Heading title="No contracts yet" about="Four steps take a pair of services from here to a gated release." />
      <ol class="steps stack">
        {Object.entries(steps).map(([title, commands]) => (
          <li class="card stack">
            <h2>{title}</h2>
            {commands.map((text) => (
              <Command text={text} />
            ))}
          </li>
        ))}
      </ol>
    </>
  );
}
