import type { VNode } from 'preact';
import type { Pair } from '../../gate/evidence.js';
import { nameOf } from '../../gate/explain.js';
import { useLinks } from '../layout.js';
import type { Standing, Standings } from '../queries/standings.js';
import { worstPairsFirst } from '../state.js';
import { Service, VersionLink } from './mentions.js';
import { PairStatus } from './pairs.js';
import { Table, type Column } from './table.js';

export const searchTextOf = ({ consumer, provider }: Standing): string => `${consumer}\n${provider}`;

const MAX_PLACES = 5;

/** Each integration, with its state in each place. Those for which there is no room share the last column. */
export function Integrations({ places, rows, empty }: Standings & { empty?: string }): VNode {
  const links = useLinks();
  const own = places.length > MAX_PLACES ? places.slice(0, MAX_PLACES - 1) : places;
  const rest: Column<Standing> = [
    `${places.length - own.length} others`,
    ({ pairs }) => <Cell pairs={worstPairsFirst(pairs.slice(own.length).flat())} />,
  ];
  return (
    <Table
      rows={rows}
      empty={empty}
      searchText={searchTextOf}
      columns={[
        ['Consumer', ({ consumer }) => <Service name={consumer} />],
        ['Provider', ({ provider }) => <Service name={provider} />],
        ...own.map(({ name }, index): Column<Standing> => [
          name,
          ({ pairs }) => <Cell pairs={pairs[index] ?? []} hasRoom={places.length <= 2} />,
        ]),
        ...(own.length < places.length ? [rest] : []),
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

function Cell({ pairs: [worst, ...others], hasRoom }: { pairs: readonly Pair[]; hasRoom?: boolean }): VNode {
  if (worst === undefined) return <span class="soft small quiet">No contract</span>;
  const { consumer, provider, providerName } = worst;
  const more = others.filter((pair) => pair.consumer.id !== consumer.id || pair.provider?.id !== provider?.id);
  return (
    <span
      class="row"
      title={`${nameOf(consumer)} with ${provider ? nameOf(provider) : `no version of ${providerName}`}`}
    >
      <PairStatus pair={worst} />
      {hasRoom && (
        <span class="soft small quiet">
          <VersionLink of={consumer} /> → {provider ? <VersionLink of={provider} /> : 'none'}
        </span>
      )}
      {more.length > 0 && (
        <span class="soft small" title="Further pairs, none of them worse">
          +{more.length}
        </span>
      )}
    </span>
  );
}
