import type { VNode } from 'preact';
import { headlineOf } from '../../gate/summarise.js';
import type { Call, Reply } from '../../http/route.js';
import { nameIn } from '../../http/query.js';
import { ask } from '../../matrix/ask.js';
import { isOpenEnded } from '../../matrix/browse.js';
import { canIDeployQuestion, matrixQuestion, type Question } from '../../matrix/question.js';
import { refuseUnknownNames } from '../../matrix/survey.js';
import { findPacticipant, requirePacticipant } from '../../pacticipants/queries.js';
import { listVersions } from '../../versions/queries.js';
import { withParameters } from '../addresses.js';
import { attempt } from '../attempt.js';
import { page, pathsOf } from '../layout.js';
import { Button, Heading, Section } from '../parts/blocks.js';
import { Choice, Suggestions, TextField } from '../parts/fields.js';
import { Integrations } from '../parts/integrations.js';
import { Marks, VersionLink, When } from '../parts/mentions.js';
import { Fault } from '../parts/status.js';
import { Table } from '../parts/table.js';
import { Verdict } from '../parts/verdict.js';
import { namesOf } from '../queries/names.js';
import { placesInUse, standingsIn } from '../queries/standings.js';

const section = 'Can I deploy';

interface Entries {
  readonly pacticipant?: string | null;
  readonly version?: string | null;
  readonly environment?: string | null;
}

const entriesIn = (query: URLSearchParams): Entries => ({
  pacticipant: query.get('pacticipant') ?? query.get('q[][pacticipant]'),
  version: query.get('version') ?? query.get('q[][version]'),
  environment: query.get('environment'),
});

export function canIDeployPage(call: Call): Promise<Reply> {
  const { query } = call;
  if (!query.get('version')) return blank(call);
  return ['environment', 'to'].some((key) => query.get(key)) ? answer(call, canIDeployQuestion) : whereTo(call);
}

export function matrixQuestionPage(call: Call): Promise<Reply> {
  return call.query.size > 0 ? answer(call, matrixQuestion) : blank(call);
}

async function answer(call: Call, read: (query: URLSearchParams) => Question): Promise<Reply> {
  const { result, fault, status } = await attempt(async () => {
    const question = read(call.query);
    if (isOpenEnded(question)) return asking(call, 200, await integrationsIn(call, question));
    const answered = await ask(call, question);
    const headline = headlineOf(answered.verdict, question.selectors, answered.situation);
    return page(
      call.links,
      { title: headline, section },
      <>
        <Verdict {...answered} headline={headline} />
        <Section title="Ask another question">{await form(call)}</Section>
      </>,
    );
  });
  return result ?? asking(call, status, <Fault text={fault} />);
}

/** A sum of all past results says nothing of a release, so such a question is led to the matrices, which are paged. */
async function integrationsIn(call: Call, { selectors }: Question): Promise<VNode> {
  await refuseUnknownNames(call.db, selectors);
  const names = new Set(selectors.map(({ pacticipant }) => pacticipant));
  const { places, rows } = await standingsIn(call, await placesInUse(call.db));
  const named = rows.filter(({ consumer, provider }) =>
    names.size === 1 ? names.has(consumer) || names.has(provider) : names.has(consumer) && names.has(provider),
  );
  return (
    <Section
      title="Integrations"
      about="Only a version and an environment get a verdict. Each matrix has the past results."
    >
      <Integrations places={places} rows={named} empty="There are none." />
    </Section>
  );
}

/** Without a script, choosing a service and sending the form is how its versions come to be listed. */
async function blank(call: Call): Promise<Reply> {
  const { db, query } = call;
  const {
    result: versions,
    fault,
    status,
  } = await attempt(async () => {
    const name = nameIn(query, 'pacticipant');
    return name === undefined
      ? undefined
      : listVersions(db, (await requirePacticipant(db, name)).id, { size: 20, offset: 0 });
  });
  const choices = versions && (
    <Section title="Choose a version">
      <Table
        rows={versions}
        empty="It has no versions."
        columns={[
          [
            'Version',
            (version) => <VersionLink of={version} href={withParameters(query, { version: version.number })} />,
          ],
          ['Where', (version) => <Marks of={version} />],
          ['Created', ({ createdAt }) => <When time={createdAt} />],
        ]}
      />
    </Section>
  );
  return asking(call, status, choices ?? <Fault text={fault} />);
}

async function whereTo(call: Call): Promise<Reply> {
  const environments = await namesOf(call.db, 'environments');
  return asking(
    call,
    200,
    <Section title="Choose an environment">
      <div class="row">
        {environments.map((environment) => (
          <Button href={withParameters(call.query, { environment })}>{environment}</Button>
        ))}
      </div>
    </Section>,
  );
}

async function asking(call: Call, status: number, below: VNode): Promise<Reply> {
  return page(
    call.links,
    { title: 'Can I deploy?', section, status },
    <>
      <Heading title="Can I deploy?" about="If this version goes to that environment, does anything break?" />
      {await form(call)}
      {below}
    </>,
  );
}

async function form({ db, links, query }: Call): Promise<VNode> {
  const { pacticipant, version, environment } = entriesIn(query);
  const names = await namesOf(db, 'pacticipants');
  const chosen = pacticipant && names.includes(pacticipant) ? await findPacticipant(db, pacticipant) : undefined;
  const versions = chosen ? await listVersions(db, chosen.id, { size: 20, offset: 0 }) : [];
  const environments = await namesOf(db, 'environments');
  return (
    <form class="card" action={pathsOf(links).at('/can-i-deploy')}>
      <Choice label="Service" name="pacticipant" value={pacticipant} options={names} blank="Choose…" required />
      <TextField label="Version" name="version" value={version} list="versions" hint="Empty for a list" />
      <Suggestions id="versions" values={versions.map(({ number }) => number)} />
      <Choice
        label="Environment"
        name="environment"
        value={environment}
        options={environments}
        blank="Choose…"
        required
      />
      <button class="primary">Ask</button>
    </form>
  );
}
