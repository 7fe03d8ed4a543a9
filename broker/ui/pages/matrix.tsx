import { invalid, notFound } from '../../http/problem.js';
import { countIn, nameIn } from '../../http/query.js';
import type { Call, Reply } from '../../http/route.js';
import { requirePacticipant, type Pacticipant } from '../../pacticipants/queries.js';
import { requireVersion } from '../../versions/queries.js';
import { withParameters } from '../addresses.js';
import { attempt } from '../attempt.js';
import { page } from '../layout.js';
import { Button, Heading, Section } from '../parts/blocks.js';
import { Choice, TextField } from '../parts/fields.js';
import { VersionGrid } from '../parts/grid.js';
import { Service } from '../parts/mentions.js';
import { Results } from '../parts/results.js';
import { Fault } from '../parts/status.js';
import { gridOf } from '../queries/grid.js';
import { pageOfResults, type Cursor } from '../queries/results.js';
import { NEWEST, type VersionChoice } from '../queries/versions.js';

const states = ['failed', 'unknown', 'passed'] as const;
const labels = {
  consumerVersion: 'Consumer version',
  consumerBranch: 'Consumer branch',
  providerVersion: 'Provider version',
  providerBranch: 'Provider branch',
};

export async function matrixPage(call: Call<'provider' | 'consumer'>): Promise<Reply> {
  const { db, query } = call;
  const consumer = await requirePacticipant(db, call.param('consumer'));
  const provider = await requirePacticipant(db, call.param('provider'));
  await db
    .selectFrom('integrations')
    .select('created_at')
    .where((eb) => eb.and({ provider_id: provider.id, consumer_id: consumer.id }))
    .executeTakeFirstOrThrow(() => notFound(`${consumer.name} has no contract with ${provider.name}.`));

  const { result, fault, status } = await attempt(async () => {
    const state = states.find((each) => each === query.get('result'));
    if (query.get('result') && state === undefined) throw invalid('result', 'must be failed, unknown or passed');
    const filter = {
      consumer: await choiceIn(call, 'consumer', consumer),
      provider: await choiceIn(call, 'provider', provider),
      state,
    };
    const from = {
      consumer: cursorIn(query, 'beforeConsumer'),
      provider: cursorIn(query, 'beforeProvider'),
    };
    return { grid: await gridOf(call, consumer, provider, filter), ...(await pageOfResults(db, filter, from, 25)) };
  });
  const startingAt = (cursor?: Cursor): string => {
    const id = (value = NEWEST): string | undefined => (value === NEWEST ? undefined : `${value + 1}`);
    return `${withParameters(query, { beforeConsumer: id(cursor?.consumer), beforeProvider: id(cursor?.provider) })}#results`;
  };
  return page(
    call.links,
    { title: `${consumer.name} → ${provider.name}`, section: 'Overview', status },
    <>
      <Heading
        kind="Matrix"
        title={
          <>
            <Service name={consumer.name} /> → <Service name={provider.name} />
          </>
        }
      />
      <form class="card">
        {Object.entries(labels).map(([name, label]) => (
          <TextField label={label} name={name} value={query.get(name)} hint="Any" />
        ))}
        <Choice label="Replay result" name="result" value={query.get('result')} options={states} blank="Any" />
        <button class="primary">Filter</button>
      </form>
      <Fault text={fault} />
      {result && (
        <>
          <Section title="Newest and live versions">
            <VersionGrid {...result.grid} />
          </Section>
          <Section title={<span id="results">Replays</span>}>
            <Results
              pairs={result.pairs}
              empty={result.next ? 'No match so far. Older results are still to be searched.' : 'No replay matches.'}
            />
            <div class="row">
              {query.has('beforeConsumer') && <Button href={startingAt()}>← Newest</Button>}
              {result.next && <Button href={startingAt(result.next)}>Older →</Button>}
            </div>
          </Section>
        </>
      )}
    </>,
  );
}

/** The highest id that a page may show. */
function cursorIn(query: URLSearchParams, key: string): number {
  const before = countIn(query, key, NEWEST);
  return before === undefined ? NEWEST : before - 1;
}

async function choiceIn(
  { db, query }: Call,
  side: 'consumer' | 'provider',
  { id, name }: Pacticipant,
): Promise<VersionChoice> {
  const [version, branch] = (['Version', 'Branch'] as const).map((key) =>
    nameIn(query, side + key, labels[`${side}${key}`]),
  );
  if ((version ?? branch) === undefined) return { pacticipantId: id };
  const found = await requireVersion(db, { pacticipant: name, version, branch, latest: version === undefined });
  return { pacticipantId: id, branch, versionId: version === undefined ? undefined : found.id };
}
