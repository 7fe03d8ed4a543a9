import type { VNode } from 'preact';
import type { Change, Severity } from '../../../contracts/findings.js';
import { findEnvironment } from '../../environments/queries.js';
import type { Version } from '../../gate/evidence.js';
import { nameOf } from '../../gate/explain.js';
import { notFound } from '../../http/problem.js';
import { nameIn } from '../../http/query.js';
import type { Call, Reply } from '../../http/route.js';
import { versionsWithSpecs } from '../../specs/queries.js';
import { requireSpecVersion } from '../../specs/routes.js';
import { requireVersion } from '../../versions/queries.js';
import { resolveSelector } from '../../versions/selectors.js';
import { attempt } from '../attempt.js';
import { page, pathsOf } from '../layout.js';
import { paged } from '../paging.js';
import { Facts, Heading, Pager, Section } from '../parts/blocks.js';
import { isFound, Search, searchIn, Suggestions, TextField } from '../parts/fields.js';
import { MarkedVersion, Service } from '../parts/mentions.js';
import { specNames } from '../parts/pairs.js';
import { Fault, Note, Status } from '../parts/status.js';
import { Table } from '../parts/table.js';
import { Uses } from '../parts/uses.js';
import { namesOf } from '../queries/names.js';
import { liveContracts, usedChanges, usedLocations, type LiveContract, type Used } from '../queries/spec-usage.js';
import { rankOf, type State } from '../state.js';

export async function specPage(call: Call<'provider'>): Promise<Reply> {
  const { db, query } = call;
  const version = await requireSpecVersion(call);
  const { pacticipant, pacticipantId, number } = version;
  const contracts = await liveContracts(db, pacticipantId);
  const numbers = await versionsWithSpecs(db, pacticipantId, 50);
  const own = pathsOf(call.links).specs(pacticipant, number);
  const usual = numbers.includes(number) ? numbers[numbers.indexOf(number) + 1] : undefined;
  const changes = await attempt(async () => {
    const [from = usual, to = number] = ['from', 'to'].map((key) => nameIn(query, key));
    if (from === undefined) return <p class="empty">Name a version or an environment to compare with.</p>;
    return changesBetween(call, await versionCalled(call, from), await versionCalled(call, to), contracts);
  });
  const usage = await attempt(() => usageOf(call, version, contracts));
  const specs = version.specs.map(({ kind, proven }): [string, VNode] => [
    specNames[kind],
    <span class="row">
      <a href={`${own}/${kind === 'oas' ? 'openapi' : 'schema.graphql'}`}>Source</a>
      {kind === 'oas' && (proven ? <span class="chip">proven</span> : <Status state="unknown" text="Unproven" />)}
    </span>,
  ]);
  return page(
    call.links,
    { title: `Spec of ${nameOf(version)}`, section: 'Services', status: Math.max(changes.status, usage.status) },
    <>
      <Heading
        kind="Spec"
        title={
          <>
            <Service name={pacticipant} /> {number}
          </>
        }
      />
      <Facts facts={{ Version: <MarkedVersion of={version} />, ...Object.fromEntries(specs) }} />
      <Section title="Changes">
        <form class="card">
          <TextField label="From version or environment" name="from" value={query.get('from') ?? usual} list="sides" />
          <TextField label="To version or environment" name="to" value={query.get('to') ?? number} list="sides" />
          <Suggestions id="sides" values={[...(await namesOf(db, 'environments')), ...numbers]} />
          <button class="primary">Compare</button>
        </form>
        <Fault text={changes.fault} />
        {changes.result}
      </Section>
      <section>
        <div class="heading">
          <div>
            <h2>Who uses what</h2>
            <p class="soft">By consumers that are live in any environment. Callers without a contract are not seen.</p>
          </div>
          <Search label="Find an endpoint or field" value={query.get('q')}>
            {['from', 'to'].map(
              (name) => query.get(name) && <input type="hidden" name={name} value={query.get(name) ?? ''} />,
            )}
          </Search>
        </div>
        <Fault text={usage.fault} />
        {usage.result}
      </section>
    </>,
  );
}

/** The version with this number, or else the newest that is live in the environment with this name. */
async function versionCalled({ db, param }: Call<'provider'>, name: string): Promise<Version> {
  const pacticipant = param('provider');
  if ((await resolveSelector(db, { pacticipant, version: name })).length > 0)
    return requireVersion(db, { pacticipant, version: name });
  if (await findEnvironment(db, { name })) return requireVersion(db, { pacticipant, environment: name, latest: true });
  throw notFound(`"${name}" is neither a version of ${pacticipant} nor an environment.`);
}

const severities: Readonly<Record<Severity, { state: State; text: string }>> = {
  breaking: { state: 'failed', text: 'Breaking' },
  dangerous: { state: 'unknown', text: 'Dangerous' },
  safe: { state: 'neutral', text: 'Safe' },
};

/** Silence must not pass for "unused" when there was nobody to ask, or when an answer is missing. */
const noUse = (contracts: readonly LiveContract[], problems: readonly string[]): string =>
  contracts.length === 0 ? 'Not known: no consumer is live' : problems.length > 0 ? 'Not known' : 'No live consumer';

async function changesBetween(
  { analyst, query }: Call,
  from: Version,
  to: Version,
  contracts: readonly LiveContract[],
): Promise<VNode> {
  const compared = (['oas', 'graphql'] as const).map(async (kind): Promise<Used<Change>> => {
    const [before, after] = [from, to].map(({ specs }) => specs.find((spec) => spec.kind === kind));
    if (before && after) return usedChanges(analyst, before, after, contracts);
    const isLacking = (before ?? after) !== undefined || from.specs.length + to.specs.length === 0;
    return {
      things: [],
      problems: isLacking ? [`${nameOf(before ? to : from)} has no ${specNames[kind]} to compare.`] : [],
    };
  });
  const parts = await Promise.all(compared);
  const problems = parts.flatMap((part) => part.problems);
  const rank = ({ severity }: Change): number => rankOf(severities[severity].state);
  const changes = parts
    .flatMap(({ things }) => things)
    .sort((a, b) => rank(a) - rank(b) || b.uses.length - a.uses.length);
  const shown = await paged(query, 100, changes, 'changesPage');
  return (
    <>
      <div class="row">
        From <MarkedVersion of={from} /> to <MarkedVersion of={to} />
      </div>
      {warnings(problems)}
      <Table
        rows={shown.rows}
        empty={problems.length > 0 ? 'No change was found in what could be compared.' : 'Nothing changed.'}
        columns={[
          ['Severity', ({ severity }) => <Status {...severities[severity]} />],
          ['Where', ({ location }) => <code>{location}</code>],
          ['Change', ({ message }) => message],
          [
            'Used by',
            ({ severity, uses }) => severity !== 'safe' && <Uses uses={uses} none={noUse(contracts, problems)} />,
          ],
        ]}
      />
      <Pager {...shown} />
    </>
  );
}

async function usageOf(
  { analyst, query }: Call,
  { specs }: Version,
  contracts: readonly LiveContract[],
): Promise<VNode> {
  const parts = await Promise.all(
    specs.toSorted((a, b) => b.kind.localeCompare(a.kind)).map((spec) => usedLocations(analyst, spec, contracts)),
  );
  const problems = [...new Set(parts.flatMap((part) => part.problems))];
  const shown = await paged(
    query,
    200,
    parts.flatMap(({ things }) => things).filter(({ location }) => isFound(location, searchIn(query))),
  );
  return (
    <>
      {warnings(problems)}
      <Table
        rows={shown.rows}
        empty="No endpoint or field was found."
        searchText={({ location }) => location}
        columns={[
          ['Endpoint or field', ({ location }) => <code>{location}</code>],
          ['Used by', ({ uses }) => <Uses uses={uses} none={noUse(contracts, problems)} />],
        ]}
      />
      <Pager {...shown} />
    </>
  );
}

const warnings = (problems: readonly string[]): VNode[] => problems.map((text) => <Note warning>{text}</Note>);
