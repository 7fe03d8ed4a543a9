import type { CheckOutcome } from '../../../contracts/findings.js';
import type { StaticCheck } from '../../gate/evidence.js';
import type { Call, Reply } from '../../http/route.js';
import { requireChecks } from '../../specs/routes.js';
import { contractUrl } from '../addresses.js';
import { page, pathsOf } from '../layout.js';
import { Button, Heading } from '../parts/blocks.js';
import { Sentence } from '../parts/mentions.js';
import { contractNames, PairStatus } from '../parts/pairs.js';
import { Banner, Note, Status } from '../parts/status.js';
import { Table } from '../parts/table.js';
import { rankOf, stateOfPair, type State } from '../state.js';

const outcomes: Readonly<Record<StaticCheck['outcome'], readonly [State, string]>> = {
  passed: ['passed', 'the spec fits.'],
  failed: ['failed', 'the spec does not fit.'],
  unproven: ['unknown', 'the spec fits, but the code is not proven to follow it.'],
  incomplete: ['unknown', 'not all of it could be checked.'],
};

const interactionOutcomes: Readonly<Record<CheckOutcome, { state: State; text: string }>> = {
  compatible: { state: 'passed', text: 'Fits' },
  incompatible: { state: 'failed', text: 'Does not fit' },
  'partly-checked': { state: 'unknown', text: 'Partly checked' },
  unchecked: { state: 'unknown', text: 'Not checked' },
};

export async function checkPage(call: Call<'provider' | 'version' | 'consumer' | 'consumerVersion'>): Promise<Reply> {
  const { param } = call;
  const links = pathsOf(call.links);
  const title = `${param('consumer')} ${param('consumerVersion')} against the spec of ${param('provider')} ${param('version')}`;
  const rank = ({ outcome }: { outcome: CheckOutcome }): number => rankOf(interactionOutcomes[outcome].state);
  const checks = (await requireChecks(call)).map((each) => ({
    ...each,
    words: outcomes[each.pair.check?.outcome ?? 'incomplete'],
  }));
  return page(
    call.links,
    { title, section: 'Overview' },
    <>
      <Heading kind="Static check" title={<Sentence text={title} />}>
        <Button href={links.specs(param('provider'), param('version'))}>Spec</Button>
        <Button href={links.integration('matrix', param('provider'), param('consumer'))}>Matrix</Button>
      </Heading>
      {checks
        .sort((a, b) => rankOf(a.words[0]) - rankOf(b.words[0]))
        .map(({ pair, interactions, words: [state, sentence] }) => (
          <section>
            <Banner state={pair.replay ? 'neutral' : state}>
              <h2>{`${contractNames[pair.contract.kind]}: ${sentence}`}</h2>
              <p>
                <a href={contractUrl(links, pair)}>Read the contract</a>
              </p>
            </Banner>
            {pair.replay && (
              <Note>
                This pair was also replayed, and the replay decides: <PairStatus pair={pair} />
              </Note>
            )}
            {pair.check?.findings.map(
              ({ interaction, message }) => interaction === null && <Note warning>{message}</Note>,
            )}
            <Table
              rows={interactions.toSorted((a, b) => rank(a) - rank(b))}
              columns={[
                [
                  'Result',
                  ({ outcome }) => {
                    const { state: own, text } = interactionOutcomes[outcome];
                    // To fit a spec proves nothing while the pair does not hold.
                    return (
                      <Status state={own === 'passed' && stateOfPair(pair) !== own ? 'neutral' : own} text={text} />
                    );
                  },
                ],
                ['Interaction', ({ description }) => description],
                [
                  'Findings',
                  ({ problems, warnings, deprecated }) =>
                    problems.length + warnings.length + deprecated.length > 0 && (
                      <ul>
                        {[...problems, ...warnings].map(({ path, message }) => (
                          <li>
                            <code class="name">{path}</code> {message}
                          </li>
                        ))}
                        {deprecated.length > 0 && <li>Deprecated: {deprecated.join(', ')}</li>}
                      </ul>
                    ),
                ],
              ]}
            />
          </section>
        ))}
    </>,
  );
}
