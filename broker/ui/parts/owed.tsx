import type { VNode } from 'preact';
import { plural } from '../../../contracts/text.js';
import { PROVIDER_URL, troth } from '../../gate/next-commands.js';
import { owedPactUrl, type OwedVerification } from '../../to-verify/owed.js';
import { useLinks } from '../layout.js';
import type { Paged } from '../paging.js';
import { Command, Pager, Section } from './blocks.js';
import { MarkedVersion, ServiceVersion } from './mentions.js';
import { Note } from './status.js';
import { Table } from './table.js';

export function Owed({ owed, fired }: { owed: Paged<OwedVerification>; fired: number | undefined }): VNode | null {
  const links = useLinks();
  const [first] = owed.rows;
  if (first === undefined) return null;
  const { pacticipant: provider, number } = first.providerVersion;
  return (
    <Section
      title="Owed verifications"
      about="Pacts that are live or at a branch's head, which a live version or the main branch has not replayed."
    >
      {fired === 0 ? (
        <Note warning>
          No webhook covers these. Create one with{' '}
          <code>troth create-webhook --contract-requiring-verification-published</code>.
        </Note>
      ) : (
        fired && <Note>Fired {plural(fired, 'webhook')}. A verification leaves this list when its result arrives.</Note>
      )}
      <Table
        rows={owed.rows}
        columns={[
          ['Owed by', ({ providerVersion }) => <MarkedVersion of={providerVersion} />],
          ['Waiting', ({ pact }) => <ServiceVersion of={{ pacticipant: pact.consumer, number: pact.version }} />],
          ['Contract', (each) => <a href={owedPactUrl(links, each)}>Pact</a>],
        ]}
      />
      <Pager {...owed} />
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
