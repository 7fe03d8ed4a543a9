import type { VNode } from 'preact';
import type { Pair } from '../../gate/evidence.js';
import { few } from '../../gate/explain.js';
import { contractUrl } from '../addresses.js';
import { useLinks } from '../layout.js';
import { MarkedVersion, When } from './mentions.js';
import { PairStatus } from './pairs.js';
import { Status } from './status.js';
import { Table, type Column } from './table.js';

/** Replays, in the order given. `ofOnePact` leaves out the consumer's side. */
export function Results({
  pairs,
  empty,
  ofOnePact,
}: {
  pairs: readonly Pair[];
  empty: string;
  ofOnePact?: boolean;
}): VNode {
  const links = useLinks();
  const result: Column<Pair> = [
    'Result',
    (pair) =>
      pair.replay ? (
        <>
          <PairStatus pair={pair} />
          {pair.replay.failures.length > 0 && <div class="soft small">{few(pair.replay.failures, 2).join(', ')}</div>}
        </>
      ) : (
        <Status state="unknown" text="Not replayed" />
      ),
  ];
  const provider: Column<Pair>[] = [
    ['Provider version', (pair) => pair.provider && <MarkedVersion of={pair.provider} />],
    ['Verified', ({ replay }) => replay && <When time={replay.at} />],
  ];
  const consumer: Column<Pair>[] = [
    ['Consumer version', (pair) => <MarkedVersion of={pair.consumer} />],
    [
      'Pact',
      (pair) => (
        <a class="version" href={contractUrl(links, pair)}>
          {pair.contract.hash.slice(0, 7)}
        </a>
      ),
    ],
  ];
  return <Table rows={pairs} empty={empty} columns={[result, ...(ofOnePact ? [] : consumer), ...provider]} />;
}
