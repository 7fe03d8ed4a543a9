import type { VNode } from 'preact';
import type { ContractKind } from '../../../contracts/findings.js';
import { readPact } from '../../../contracts/pact/read.js';
import type { Call, Reply } from '../../http/route.js';
import { differenceOfPacts, differenceOfTexts } from '../../pacts/difference.js';
import { requireContract, requireLatestPact, type IntegrationCall } from '../../pacts/find.js';
import { contentOf, type PactFilter, type PublishedPact } from '../../pacts/queries.js';
import { loadVersions } from '../../versions/details.js';
import { attempt } from '../attempt.js';
import { page, pathsOf } from '../layout.js';
import { paged } from '../paging.js';
import { Block, Button, Facts, Heading, Pager, Section } from '../parts/blocks.js';
import { InteractionCard } from '../parts/interaction.js';
import { MarkedVersion, Service, VersionLink, When } from '../parts/mentions.js';
import { contractNames } from '../parts/pairs.js';
import { Results } from '../parts/results.js';
import { Fault } from '../parts/status.js';
import { previousContent } from '../queries/publications.js';
import { pageOfResults, start } from '../queries/results.js';

const MAX_DIFF_LINES = 1000;

export const pactPage = async (call: IntegrationCall): Promise<Reply> =>
  show(call, await requireContract(call.db, call), 'pact');

export const operationsPage = async (call: IntegrationCall): Promise<Reply> =>
  show(call, await requireContract(call.db, call, 'graphql-operations'), 'graphql-operations');

export const latestPactPage = async (call: IntegrationCall, filter?: PactFilter): Promise<Reply> =>
  show(call, await requireLatestPact(call, filter), 'pact');

async function show(call: Call, pact: PublishedPact, kind: ContractKind): Promise<Reply> {
  const { db } = call;
  const links = pathsOf(call.links);
  const { consumer, provider, versionId } = pact;
  const content = await contentOf(db, pact.contractId);
  const previous = await previousContent(db, pact, kind);
  const versions = await loadVersions(db, [versionId, previous?.versionId ?? versionId]);
  const [version, earlier] = [versions.get(versionId), previous && versions.get(previous.versionId)];
  const difference =
    previous &&
    (kind === 'pact' ? differenceOfPacts : differenceOfTexts)(await contentOf(db, previous.contractId), content);
  return page(
    call.links,
    { title: `${contractNames[kind]} of ${consumer} ${pact.version} with ${provider}`, section: 'Overview' },
    <>
      <Heading
        kind={contractNames[kind]}
        title={
          <>
            <Service name={consumer} /> → <Service name={provider} />
          </>
        }
      >
        <Button href={links.integration('matrix', provider, consumer)}>Matrix</Button>
      </Heading>
      <Facts
        facts={{
          'Consumer version': version && <MarkedVersion of={version} />,
          Published: <When time={pact.createdAt} />,
          Content: <code title={pact.hash}>{pact.hash.slice(0, 7)}</code>,
          'Previous content': earlier ? (
            <VersionLink of={earlier} href={links.publication(provider, consumer, earlier.number, kind)} />
          ) : (
            'None'
          ),
        }}
      />
      {difference && (
        <Section title="Changes from the previous content">
          <Difference lines={difference.split('\n')} />
        </Section>
      )}
      {kind === 'pact' ? (
        await pactBody(call, pact, content)
      ) : (
        <div class="card">
          <Block text={content} />
        </div>
      )}
    </>,
  );
}

async function pactBody(
  { db, query }: Call,
  { consumerId, providerId, versionId }: PublishedPact,
  content: string,
): Promise<VNode> {
  const filter = { consumer: { pacticipantId: consumerId, versionId }, provider: { pacticipantId: providerId } };
  const { pairs } = await pageOfResults(db, filter, start, 5);
  const { result, fault } = await attempt(() => paged(query, 50, readPact(content, 'The pact').interactions));
  return (
    <>
      <Section title="Newest replays">
        <Results
          pairs={pairs.filter(({ replay }) => replay)}
          ofOnePact
          empty="No provider version has replayed this pact."
        />
      </Section>
      <Section title="Interactions">
        <Fault text={fault} />
        {result?.rows.length === 0 && <p class="empty">None.</p>}
        <ol class="stack">
          {result?.rows.map((interaction) => (
            <InteractionCard interaction={interaction} />
          ))}
        </ol>
        <Pager {...result} />
      </Section>
    </>
  );
}

function Difference({ lines }: { lines: readonly string[] }): VNode {
  const tones: Record<string, string> = { '+': 'added', '-': 'failed', '@': 'neutral' };
  return (
    <pre class="card diff">
      {lines.slice(0, MAX_DIFF_LINES).map((line) => (
        <span class={tones[line.charAt(0)]}>{line}</span>
      ))}
      {lines.length > MAX_DIFF_LINES && <span class="neutral">… and {lines.length - MAX_DIFF_LINES} more lines</span>}
    </pre>
  );
}
