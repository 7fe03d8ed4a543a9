import type { VNode } from 'preact';
import type { Pair } from '../../gate/evidence.js';
import { outcomeOf } from '../../gate/pair-rule.js';
import { contractUrl, pairUrl } from '../addresses.js';
import { useLinks } from '../layout.js';
import { stateOfPair, worstPairsFirst } from '../state.js';
import { Service, ServiceVersion, When } from './mentions.js';
import { Status } from './status.js';
import { Table } from './table.js';

export const contractNames = { pact: 'Pact', 'graphql-operations': 'GraphQL operations' };
export const specNames = { oas: 'OpenAPI document', graphql: 'GraphQL schema' };

export function PairStatus({ pair }: { pair: Pair }): VNode {
  return <Status state={stateOfPair(pair)} href={pairUrl(useLinks(), pair)} />;
}

function EvidenceOf({ pair }: { pair: Pair }): VNode {
  const { replay, check, provider } = pair;
  if (replay !== null) {
    return (
      <>
        Replayed <When time={replay.at} />
      </>
    );
  }
  if (outcomeOf(pair).evidence === 'spec') return <>Checked against the spec</>;
  if (provider === null) return <span class="soft">No provider version</span>;
  return <span class="soft">{check?.outcome === 'unproven' ? 'Fits an unproven spec' : 'Not verified'}</span>;
}

/** What does not hold comes first. */
export function Pairs({
  pairs,
  ignored = [],
  empty,
}: {
  pairs: readonly Pair[];
  ignored?: readonly Pair[];
  empty?: string;
}): VNode {
  const links = useLinks();
  return (
    <Table
      rows={worstPairsFirst(pairs)}
      empty={empty}
      columns={[
        [
          'Result',
          (pair) => (
            <span class="row">
              <PairStatus pair={pair} />
              {ignored.includes(pair) && <span class="chip">ignored</span>}
            </span>
          ),
        ],
        ['Consumer', ({ consumer }) => <ServiceVersion of={consumer} />],
        [
          'Provider',
          ({ provider, providerName }) =>
            provider ? <ServiceVersion of={provider} /> : <Service name={providerName} />,
        ],
        ['Contract', (pair) => <a href={contractUrl(links, pair)}>{contractNames[pair.contract.kind]}</a>],
        ['Evidence', (pair) => <EvidenceOf pair={pair} />],
      ]}
    />
  );
}
