import { nameIn } from '../../http/query.js';
import type { Call, Reply } from '../../http/route.js';
import { listPacticipants } from '../../pacticipants/listing.js';
import { attempt } from '../attempt.js';
import { page } from '../layout.js';
import { paged } from '../paging.js';
import { Heading, Pager } from '../parts/blocks.js';
import { Search, searchIn } from '../parts/fields.js';
import { Service, VersionLink } from '../parts/mentions.js';
import { Fault } from '../parts/status.js';
import { Table } from '../parts/table.js';

export async function pacticipantsPage({ db, links, query, optionalParam }: Call): Promise<Reply> {
  const label = optionalParam('label');
  const { result, fault, status } = await attempt(() => {
    const search = searchIn(query) ? nameIn(query, 'q', 'The search')?.trim() : undefined;
    return paged(query, 100, async (part) => (await listPacticipants(db, { search, label }, part)).pacticipants);
  });
  return page(
    links,
    { title: 'Services', section: 'Services', status },
    <>
      <Heading
        title={label ? `Services labelled ${label}` : 'Services'}
        about="Every consumer and provider: the pacticipants."
      >
        <Search label="Find a service" value={query.get('q')} />
      </Heading>
      <Fault text={fault} />
      {result && (
        <section>
          <Table
            rows={result.rows}
            empty="No service was found."
            searchText={({ name }) => name}
            columns={[
              [
                'Service',
                ({ name, labels }) => (
                  <span class="row">
                    <Service name={name} />
                    {labels.map((each) => (
                      <span class="chip">{each}</span>
                    ))}
                  </span>
                ),
              ],
              [
                'Newest version',
                ({ name, latestVersion: number }) => number && <VersionLink of={{ pacticipant: name, number }} />,
              ],
              ['Main branch', (row) => row.main_branch],
            ]}
          />
          <Pager {...result} />
        </section>
      )}
    </>,
  );
}
