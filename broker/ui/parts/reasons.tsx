import type { VNode } from 'preact';
import { uniqueBy } from '../../../contracts/group-by.js';
import type { Situation } from '../../gate/explain.js';
import { isUnknown, type Reason } from '../../gate/reasons.js';
import { explainAll } from '../../gate/summarise.js';
import type { Links } from '../../http/links.js';
import { evidenceUrl } from '../../matrix/views.js';
import { contractUrl } from '../addresses.js';
import { useLinks } from '../layout.js';
import { shortened } from '../text-width.js';
import { Button, Command } from './blocks.js';
import { Sentence } from './mentions.js';
import { Icon } from './status.js';

/** The gate's own words for each reason, with links to what they speak of. */
export function Reasons({ reasons, situation }: { reasons: readonly Reason[]; situation: Situation }): VNode {
  const links = useLinks();
  return (
    <ol class="stack">
      {explainAll(reasons, situation).map(({ message, next }, index) => {
        const [cause = '', ...details] = message.split('\n');
        const advice = details.pop() ?? '';
        const reason = reasons[index];
        const state = reason && isUnknown(reason) ? 'unknown' : 'failed';
        const leads = leadsOf(links, reason, situation);
        return (
          <li class={`card stack reason ${state}`}>
            <Icon shape={state} />
            <div>
              <h3>
                <Sentence text={cause} />
              </h3>
              {details.map((line) => (
                <p>
                  <Sentence text={line.trim()} />
                </p>
              ))}
            </div>
            <p class="soft">
              <Sentence text={advice} />
            </p>
            {next && <Command text={next} />}
            {leads.length > 0 && (
              <div class="row">
                {leads.map(([text, href]) => (
                  <Button href={href}>{text}</Button>
                ))}
              </div>
            )}
          </li>
        );
      })}
    </ol>
  );
}

function leadsOf(links: Links, reason: Reason | undefined, { target }: Situation): [text: string, href: string][] {
  if (reason === undefined) return [];
  if (reason.kind === 'version-missing') return [['See its versions', links.pacticipant(reason.selector.pacticipant)]];
  if ('comparison' in reason) {
    const { pacticipant, number } = reason.comparison.live;
    return [['See the live spec', links.specs(pacticipant, number)]];
  }
  if ('change' in reason) {
    const { pacticipant, number } = reason.candidate;
    const from = target?.environment === undefined ? '' : `?from=${encodeURIComponent(target.environment)}`;
    const users = uniqueBy(reason.change.usedBy, ({ consumer }) => consumer.pacticipantId).slice(0, 3);
    return [
      ['See what changed', links.specs(pacticipant, number) + from],
      ...users.map(({ consumer }): [string, string] => [
        `How ${shortened(consumer.pacticipant, 30)} uses it`,
        links.staticCheck(pacticipant, number, consumer.pacticipant, consumer.number),
      ]),
    ];
  }
  const { pair } = reason;
  const evidence = evidenceUrl(links, pair);
  const contract: [string, string] = ['Read the contract', contractUrl(links, pair)];
  if (evidence) return [[pair.replay ? 'See the mismatches' : 'See the static check', evidence], contract];
  const mayBeOwed = reason.kind === 'verification-missing' && pair.contract.kind === 'pact';
  return [
    contract,
    [mayBeOwed ? 'See what the provider owes' : 'See the provider', links.pacticipant(pair.providerName)],
  ];
}
