import type { VNode } from 'preact';
import { plural } from '../../../contracts/text.js';
import type { JudgedChange } from '../../gate/change-rule.js';
import { isUnknown } from '../../gate/reasons.js';
import { remarkNotices } from '../../gate/summarise.js';
import type { Answer } from '../../matrix/ask.js';
import { selectorQuery } from '../addresses.js';
import { useLinks } from '../layout.js';
import { stateOf } from '../state.js';
import { Section } from './blocks.js';
import { Sentence, When } from './mentions.js';
import { Pairs } from './pairs.js';
import { Reasons } from './reasons.js';
import { Banner, Note, Status } from './status.js';
import { Table } from './table.js';
import { Uses } from './uses.js';

export function Verdict({ headline, verdict, situation }: Answer & { headline: string }): VNode {
  const links = useLinks();
  const { deployable, counts, reasons, breakingChanges } = verdict;
  const blocking = breakingChanges.filter((change) => change.blocking).length;
  const tally = [
    ...Object.entries({
      failed: counts.failed,
      unknown: counts.unknown,
      passed: counts.success,
      ignored: counts.ignored,
    })
      .filter(([, count]) => count > 0)
      .map(([word, count]) => `${plural(count, 'check')} ${word}`),
    ...(blocking > 0 ? [plural(blocking, 'blocking change')] : []),
  ];
  // The table of breaking changes tells of those that are let through.
  const remarks = verdict.remarks.filter(({ kind }) => kind !== 'change-let-through');
  const notices = remarkNotices({ ...verdict, remarks }, situation);
  const environment = situation.target?.environment;
  return (
    <>
      <Banner state={stateOf(reasons.every(isUnknown) && deployable)}>
        <h1>
          <Sentence text={headline} />
        </h1>
        <p>{tally.join(' · ') || (deployable && 'There are no contracts to check.')}</p>
      </Banner>
      {reasons.length > 0 && (
        <Section title="Why not">
          <Reasons reasons={reasons} situation={situation} />
          {environment !== undefined && situation.named.length > 0 && (
            <p class="soft">
              Is it meant to go out with other versions?{' '}
              <a
                href={links.at(
                  `/deployment-plan?environment=${encodeURIComponent(environment)}&${selectorQuery(situation.named)}`,
                )}
              >
                Plan their deployment
              </a>
              .
            </p>
          )}
        </Section>
      )}
      {breakingChanges.length > 0 && <BreakingChanges changes={breakingChanges} />}
      {notices.length > 0 && (
        <Section title="Worth knowing">
          {notices.map(({ type, text }) => (
            <Note warning={type === 'warning'}>
              <Sentence text={text} />
            </Note>
          ))}
        </Section>
      )}
      {verdict.pairs.length > 0 && (
        <Section title="Pairs">
          <Pairs
            pairs={verdict.pairs.map(({ pair }) => pair)}
            ignored={verdict.pairs.flatMap(({ pair, ignored }) => (ignored ? pair : []))}
          />
        </Section>
      )}
    </>
  );
}

function BreakingChanges({ changes }: { changes: readonly JudgedChange[] }): VNode {
  return (
    <Section title="Breaking changes">
      <Table
        rows={changes.toSorted((a, b) => Number(b.blocking) - Number(a.blocking))}
        columns={[
          [
            'Effect',
            ({ blocking, change, candidate }) => (
              <Status
                state={blocking ? 'failed' : 'neutral'}
                text={
                  blocking
                    ? 'Blocks'
                    : change.approval
                      ? 'Approved'
                      : candidate.policy === 'report'
                        ? 'Only reported'
                        : 'Let through'
                }
              />
            ),
          ],
          ['Where', ({ change }) => <code>{change.location}</code>],
          [
            'Change',
            ({ change: { message, approval } }) => (
              <>
                {message}
                {approval && (
                  <p class="soft small">
                    Approved {approval.by && `by ${approval.by} `}
                    <When time={approval.at} />: {approval.reason}
                  </p>
                )}
              </>
            ),
          ],
          ['Used by', ({ change }) => <Uses uses={change.usedBy} none="No use was found" />],
        ]}
      />
    </Section>
  );
}
