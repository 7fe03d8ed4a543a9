import type { VNode } from 'preact';
import { isRecord } from '../../../contracts/json.js';
import { plural } from '../../../contracts/text.js';
import { fromJsonText } from '../../db/json.js';
import type { Reply } from '../../http/route.js';
import type { IntegrationCall } from '../../pacts/find.js';
import { contentOf } from '../../pacts/queries.js';
import { newestResultId } from '../../verifications/queries.js';
import { requireVerification } from '../../verifications/routes.js';
import { page, pathsOf } from '../layout.js';
import { paged } from '../paging.js';
import { Block, Facts, Pager, Section } from '../parts/blocks.js';
import { OutsideLink, Sentence, ServiceVersion, When } from '../parts/mentions.js';
import { Banner, Note, Status } from '../parts/status.js';
import { rankOf, stateOf } from '../state.js';
import { reportedTests, type ReportedMismatch, type ReportedTest } from '../test-results.js';

const MAX_MISMATCHES = 50;

export async function verificationPage(call: IntegrationCall): Promise<Reply> {
  const { db } = call;
  const links = pathsOf(call.links);
  const { pact, verification } = await requireVerification(call);
  const { provider, consumer } = pact;
  const { id, success, providerVersion, build_url: buildUrl } = verification;
  const [results, verifier] = [verification.test_results, verification.verified_by].map(
    (text) => text && fromJsonText(text),
  );
  const tests = reportedTests(results, await contentOf(db, pact.contractId));
  const shown = await paged(
    call.query,
    100,
    tests.sort((a, b) => rankOf(stateOf(a.success)) - rankOf(stateOf(b.success))),
  );
  const newest = await db
    .selectFrom('verifications as r')
    .select(({ parens }) => parens(newestResultId(db, 'r.contract_id', 'r.provider_version_id')).as('id'))
    .where('r.id', '=', id)
    .executeTakeFirst();
  const replacement = newest?.id === id ? undefined : newest?.id;
  const failures = tests.filter((test) => test.success === false).length;
  const title = `${provider} ${providerVersion} ${success ? 'passed' : 'failed'} the pact of ${consumer} ${pact.version}.`;
  return page(
    call.links,
    { title, section: 'Overview' },
    <>
      <section>
        <Banner state={replacement ? 'neutral' : stateOf(success === 1)}>
          <h1>
            <Sentence text={title} />
          </h1>
          {failures > 0 && <p>{`${failures} of ${plural(tests.length, 'test')} failed.`}</p>}
        </Banner>
        {replacement && (
          <Note warning>
            This result no longer counts.{' '}
            <p>
              <a href={links.verification(provider, consumer, pact.hash, replacement, call.optionalParam('metadata'))}>
                See the one that replaced it
              </a>
              .
            </p>
          </Note>
        )}
        <Facts
          facts={{
            Provider: <ServiceVersion of={{ pacticipant: provider, number: providerVersion }} />,
            Consumer: <ServiceVersion of={{ pacticipant: consumer, number: pact.version }} />,
            Verified: <When time={verification.created_at} />,
            Verifier:
              isRecord(verifier) &&
              [verifier.implementation, verifier.version].filter((word) => typeof word === 'string').join(' '),
            Build: buildUrl && <OutsideLink url={buildUrl} text="Open" />,
            Contract: <a href={links.publication(provider, consumer, pact.version)}>Pact</a>,
            History: <a href={links.integration('matrix', provider, consumer)}>Matrix</a>,
          }}
        />
      </section>
      <Section title="Interactions">
        {tests.length === 0 &&
          (results ? (
            <Block text={JSON.stringify(results, null, 2)} />
          ) : (
            <p class="empty">The verifier sent no details.</p>
          ))}
        <ol class="stack">
          {shown.rows.map((test) => (
            <Test {...test} counts={success === 1 && !replacement} />
          ))}
        </ol>
        <Pager {...shown} />
      </Section>
    </>,
  );
}

/** A test that passed is green only in a result that passed and still counts. */
function Test({ description, success, mismatches, errors, counts }: ReportedTest & { counts: boolean }): VNode {
  return (
    <li class="card stack">
      <div class="row">
        {success && !counts ? <Status state="neutral" text="Matched" /> : <Status state={stateOf(success)} />}
        <h3>{description}</h3>
      </div>
      {errors.map((text) => (
        <Block text={text} />
      ))}
      {mismatches.slice(0, MAX_MISMATCHES).map((mismatch) => (
        <Mismatch {...mismatch} />
      ))}
      {mismatches.length > MAX_MISMATCHES && <p class="soft">And {mismatches.length - MAX_MISMATCHES} more.</p>}
    </li>
  );
}

function Mismatch({ place, message, values }: ReportedMismatch): VNode {
  return (
    <div class="stack mismatch">
      <p class="lines">
        <code class="name">{place}</code> {message}
      </p>
      {values && (
        <div class="beside">
          {Object.entries({ Expected: values.expected, Actual: values.actual }).map(([title, value]) => (
            <div class="stack tight">
              <h4>{title}</h4>
              <Block text={value === undefined ? '(absent)' : JSON.stringify(value, null, 2)} />
            </div>
          ))}
        </div>
      )}
    </div>
  );
}
