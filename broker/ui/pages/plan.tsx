import type { VNode } from 'preact';
import { plural } from '../../../contracts/text.js';
import type { Situation } from '../../gate/explain.js';
import type { Plan } from '../../gate/plan.js';
import { requiredNameIn } from '../../http/query.js';
import type { Call, Reply } from '../../http/route.js';
import { makePlan } from '../../matrix/plan-route.js';
import { MAX_SELECTORS, selectorsIn } from '../../matrix/question.js';
import { attempt } from '../attempt.js';
import { page } from '../layout.js';
import { Heading, Section } from '../parts/blocks.js';
import { Choice, Suggestions, TextField } from '../parts/fields.js';
import { ServiceVersion } from '../parts/mentions.js';
import { Reasons } from '../parts/reasons.js';
import { Banner, Fault } from '../parts/status.js';
import { namesOf } from '../queries/names.js';

const [NAME, VERSION] = ['q[][pacticipant]', 'q[][version]'];

export async function planPage(call: Call): Promise<Reply> {
  const query = withoutBlankRows(call.query);
  const { result, fault, status } = await attempt(() =>
    query.size === 0 ? undefined : makePlan(call, selectorsIn(query, 'q'), requiredNameIn(query, 'environment')),
  );
  const numbers = query.getAll(VERSION);
  const rows =
    result?.situation.named ??
    query
      .getAll(NAME)
      .slice(0, MAX_SELECTORS)
      .map((pacticipant, index) => ({ pacticipant, number: numbers[index] }));
  const environments = await namesOf(call.db, 'environments');
  const form = (
    <form class="card stack">
      <Choice
        label="Environment"
        name="environment"
        value={query.get('environment')}
        options={environments}
        blank="Choose…"
        required
      />
      {Array.from({ length: Math.max(rows.length + 2, 4) }, (_, index) => (
        <div class="fields">
          <TextField label={`Service ${index + 1}`} name={NAME} value={rows[index]?.pacticipant} list="services" />
          <TextField label={`Version ${index + 1}`} name={VERSION} value={rows[index]?.number} />
        </div>
      ))}
      <Suggestions id="services" values={await namesOf(call.db, 'pacticipants')} />
      <div class="row">
        <button class="primary">Plan</button>
        <span class="soft small">Each answer comes with more empty rows.</span>
      </div>
    </form>
  );
  return page(
    call.links,
    { title: 'Deployment plan', section: 'Plan', status },
    result ? (
      <>
        <Outcome {...result} />
        <Section title="Change the plan">{form}</Section>
      </>
    ) : (
      <>
        <Heading
          title="Plan a deployment"
          about="The order in which several versions can go live, with nothing broken after any step."
        />
        <Fault text={fault} />
        {form}
      </>
    ),
  );
}

function withoutBlankRows(query: URLSearchParams): URLSearchParams {
  const entries = [...query];
  const startsBlankRow = (index: number): boolean =>
    entries[index]?.join('=') === `${NAME}=` && entries[index + 1]?.join('=') === `${VERSION}=`;
  return new URLSearchParams(entries.filter((_, index) => !startsBlankRow(index) && !startsBlankRow(index - 1)));
}

function Outcome({
  plan: { possible, steps, blockers, openings },
  situation,
}: {
  plan: Plan;
  situation: Situation;
}): VNode {
  const move = `${plural(situation.named.length, 'version')} to ${situation.target?.environment ?? ''}`;
  return (
    <>
      <Banner state={possible ? 'passed' : 'failed'}>
        <h1>
          {possible ? `Deploy ${move} in ${plural(steps.length, 'step')}.` : `There is no safe way to deploy ${move}.`}
        </h1>
      </Banner>
      {possible ? (
        <ol class="steps stack">
          {steps.map((step) => (
            <li class="card">
              {step.map((version) => (
                <div>
                  <ServiceVersion of={version} />
                </div>
              ))}
              {step.length > 1 && <p class="soft">These must go live together: no order of them is safe.</p>}
            </li>
          ))}
        </ol>
      ) : (
        <Section title="What blocks it">
          <Reasons reasons={blockers} situation={situation} />
        </Section>
      )}
      {openings.length > 0 && (
        <Section title="What could split a step">
          <Reasons reasons={openings} situation={situation} />
        </Section>
      )}
    </>
  );
}
