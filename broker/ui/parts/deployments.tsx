import type { VNode } from 'preact';
import type { Deployment } from '../../environments/deployments.js';
import { useLinks } from '../layout.js';
import { Service, VersionLink, When } from './mentions.js';
import { Table, type Column } from './table.js';

interface Props {
  readonly rows: readonly Deployment[];
  /** The column by which the rows differ. */
  readonly by: 'service' | 'environment';
  readonly empty: string;
}

export function Deployments({ rows, by, empty }: Props): VNode {
  const links = useLinks();
  const first: Column<Deployment> =
    by === 'service'
      ? ['Service', ({ pacticipant }) => <Service name={pacticipant} />]
      : [
          'Environment',
          ({ environment }) => (
            <a class="name" href={links.environment(environment.uuid)}>
              {environment.name}
            </a>
          ),
        ];
  const ended: Column<Deployment> = [
    'Ended',
    ({ ended_at: time }) => (time ? <When time={time} /> : <span class="chip live">● still live</span>),
  ];
  return (
    <Table
      rows={rows}
      empty={empty}
      columns={[
        first,
        [
          'Version',
          ({ pacticipant, version: number, kind, application_instance: instance }) => (
            <span class="row">
              <VersionLink of={{ pacticipant, number }} />
              {kind === 'release' && <span class="chip">release</span>}
              {instance && (
                <span class="chip" title="Application instance">
                  {instance}
                </span>
              )}
            </span>
          ),
        ],
        [
          'Recorded',
          ({ created_at: time, recorded_by: who }) => (
            <>
              <When time={time} /> {who && <span class="soft">by {who}</span>}
            </>
          ),
        ],
        ...(rows.some((row) => row.ended_at) ? [ended] : []),
      ]}
    />
  );
}
