import { noSuchEnvironment } from '../../environments/queries.js';
import { notFound } from '../../http/problem.js';
import { nameIn } from '../../http/query.js';
import type { Call, Reply } from '../../http/route.js';
import { requirePacticipant } from '../../pacticipants/queries.js';
import { attempt } from '../attempt.js';
import { page } from '../layout.js';
import { Heading, Section } from '../parts/blocks.js';
import { Choice } from '../parts/fields.js';
import { Integrations } from '../parts/integrations.js';
import { Network } from '../parts/network.js';
import { Fault, Note } from '../parts/status.js';
import { namesOf } from '../queries/names.js';
import { environmentPlaces, mainBranches, standingsIn } from '../queries/standings.js';

/** More cannot be read, and laying them out would hold up other requests. */
const MAX_DRAWN = 200;

export async function networkPage(call: Call): Promise<Reply> {
  const { db, query } = call;
  const environments = await environmentPlaces(db);
  const { result, fault, status } = await attempt(async () => {
    const [environment, service] = ['environment', 'service'].map((key) => nameIn(query, key));
    const place =
      environment === undefined ? await mainBranches(db) : environments.find(({ name }) => name === environment);
    if (place === undefined) throw notFound(await noSuchEnvironment(db, environment ?? ''));
    return standingsIn(call, [place], service === undefined ? undefined : (await requirePacticipant(db, service)).id);
  });
  const troubled = result?.rows.filter(({ state }) => state === 'failed' || state === 'unknown') ?? [];
  return page(
    call.links,
    { title: 'Network', section: 'Network', status },
    <>
      <Heading
        title="Network"
        about="An arrow goes from a consumer to its provider. Point at a service to pick out its own."
      >
        <form>
          <Choice
            label="State in"
            name="environment"
            value={query.get('environment')}
            options={environments.map(({ name }) => name)}
            blank="Main branch"
          />
          <Choice
            label="Around"
            name="service"
            value={query.get('service')}
            options={await namesOf(db, 'pacticipants')}
            blank="All services"
          />
          <button>Show</button>
        </form>
      </Heading>
      <Fault text={fault} />
      {result && (
        <section>
          {result.rows.length > MAX_DRAWN && (
            <Note
              warning
            >{`Only ${MAX_DRAWN} of ${result.rows.length} integrations are drawn, failures first. Choose a service to see all of its own.`}</Note>
          )}
          {result.rows.length > 0 ? (
            <Network rows={result.rows.slice(0, MAX_DRAWN)} />
          ) : (
            <p class="empty">There are no integrations to draw.</p>
          )}
        </section>
      )}
      {result && troubled.length > 0 && (
        <Section title="Failed or unknown">
          <Integrations places={result.places} rows={troubled} />
        </Section>
      )}
    </>,
  );
}
