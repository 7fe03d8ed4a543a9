import type { VNode } from 'preact';
import { PROVIDER_URL, troth } from '../../gate/next-commands.js';
import { owedPactUrl, type OwedVerification } from '../../to-verify/owed.js';
import { useLinks } from '../layout.js';
import { Command, Section } from './blocks.js';
import { MarkedVersion, ServiceVersion } from './mentions.js';
import { Table } from './table.js';

export function Owed({ owed }: { owed: readonly OwedVerification[] }): VNode | null {
  const links = useLinks();
  if (owed[0] === undefined) return null;
  const { pacticipant: provider, number } = owed[0].providerVersion;
  return (
    <Section
      title="Owed verifications"
      about="Pacts that are live or at a branch's head, which a live version or the main branch has not replayed."
    >
      <Table
        rows={owed}
        columns={[
          ['Owed by', ({ providerVersion }) => <MarkedVersion of={providerVersion} />],
          ['Waiting', ({ pact }) => <ServiceVersion of={{ pacticipant: pact.consumer, number: pact.version }} />],
          ['Contract', (each) => <a href={owedPactUrl(links, each)}>Pact</a>],
        ]}
      />
      <form class="card stack" method="post" action={`${links.providerPacts(provider)}/owed-verifications/trigger`}>
        <div class="row">
          <button class="primary">Fire their webhooks again</button>
          <span class="soft">or run a version yourself and verify it:</span>
        </div>
        <Command
          text={`${troth('verify', { provider, owed: true, 'provider-app-version': number, publish: true })} ${PROVIDER_URL}`}
        />
      </form>
    </Section>
  );
}
