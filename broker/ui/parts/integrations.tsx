import type { VNode } from 'preact';
import type { Pair } from '../../gate/evidence.js';
import { useLinks } from '../layout.js';
import type { Standing, Standings } from '../queries/standings.js';
import { Service, VersionLink } from './mentions.js';
import { PairStatus } from './pairs.js';
import { Table, type Column } from './table.js';

export const searchTextOf = ({ consumer, provider }: Standing): string => `${consumer}\n${provider}`;

/** Each integration, with its state in each place. */
export function Integrations({ places, rows, empty }: Standings & { empty?: string }): VNode {
  const links = useLinks();
  return (
    <Table
      rows={rows}
      empty={empty}
      searchText={searchTextOf}
      columns={[
        ['Consumer', ({ consumer }) => <Service name={consumer} />],
        ['Provider', ({ provider }) => <Service name={provider} />],
        ...places.map(({ name }, index): Column<Standing> => [
          name,
          ({ pairs }) => <Cell pairs={pairs[index] ?? []} />,
        ]),
        [
          'History',
          ({ consumer, provider }) => (
            <a
              href={links.integration('matrix', provider, consumer)}
              aria-label={`Matrix of ${consumer} and ${provider}`}
            >
              Matrix
            </a>
          ),
        ],
      ]}
    />
  );
}

function Cell({ pairs: [worst, ...others] }: { pairs: readonly Pair[] }): VNode {
  if (worst === undefined) return <span class="soft small">No contract</span>;
  const { consumer, provider } = worst;
  const more = others.filter((pair) => pair.consumer.id !== consumer.id || pair.provider?.id !== provider?.id);
  return (
    <span class="row">
      <PairStatus pair={worst} />
      <span class="soft small quiet">
        <VersionLink of={consumer} /> → {provider ? <VersionLink of={provider} /> : 'none'}
        {more.length > 0 && <span title="Further pairs, none of them worse"> +{more.length}</span>}
      </span>
    </span>
  );
}
