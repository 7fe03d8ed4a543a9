import type { VNode } from 'preact';
import type { Pair } from '../../gate/evidence.js';
import { nameOf } from '../../gate/explain.js';
import { outcomeOf } from '../../gate/pair-rule.js';
import { pairUrl } from '../addresses.js';
import { useLinks } from '../layout.js';
import type { Grid } from '../queries/grid.js';
import { stateNames, stateOfPair } from '../state.js';
import { shortened } from '../text-width.js';
import { MarkedVersion, Marks, VersionLink } from './mentions.js';
import { Icon } from './status.js';

export function VersionGrid({ consumers, providers, pairOf }: Grid): VNode {
  const [[consumer], [provider]] = [consumers, providers];
  if (consumer === undefined) return <p class="empty">No such consumer version has a contract with this provider.</p>;
  if (provider === undefined) return <p class="empty">The provider has no such version yet.</p>;
  return (
    <>
      <div class="scroll">
        <table class="grid">
          <thead>
            <tr>
              <th scope="col">
                <div>{shortened(provider.pacticipant, 20)} →</div>
                <div>{shortened(consumer.pacticipant, 20)} ↓</div>
              </th>
              {providers.map((column) => (
                <th scope="col">
                  <VersionLink of={column} />
                  <Marks of={column} />
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {consumers.map((row) => (
              <tr>
                <th scope="row">
                  <MarkedVersion of={row} />
                </th>
                {providers.map((column) => (
                  <td>
                    <Cell pair={pairOf(row, column)} />
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <div class="row legend soft small">
        {(['passed', 'failed', 'unknown'] as const).map((state) => (
          <span class="key">
            <Icon shape={state} /> {stateNames[state]}
          </span>
        ))}
        <span>“spec” marks a static check. The others are replays.</span>
      </div>
    </>
  );
}

function Cell({ pair }: { pair: Pair | undefined }): VNode | null {
  const links = useLinks();
  if (!pair?.provider) return null;
  const state = stateOfPair(pair);
  const isStatic = outcomeOf(pair).evidence === 'spec';
  const words = `${stateNames[state]}: ${nameOf(pair.consumer)} with ${nameOf(pair.provider)}${isStatic ? ', by the spec' : ''}`;
  return (
    <a class={state} href={pairUrl(links, pair)} title={words} aria-label={words}>
      <Icon shape={state} />
      {isStatic && <span class="small">spec</span>}
    </a>
  );
}
