import type { ContractKind } from '../../contracts/findings.js';
import { groupBy } from '../../contracts/group-by.js';
import { readEncoded } from '../http/base64.js';
import { link } from '../http/links.js';
import { invalid } from '../http/problem.js';
import { hal, jsonRoute, type Call, type Route } from '../http/route.js';
import {
  aName,
  anObject,
  anOptionalName,
  anOptionalText,
  BodySchema,
  optionalNames,
  type Optional,
} from '../http/schema.js';
import { pacticipantMention, versionMention } from '../pacticipants/views.js';
import { incomingOperations, incomingPact, addedTo, type IncomingContract } from './incoming.js';
import { publicationNotices } from './notices.js';
import { storePublication } from './store.js';
import { pactTitle } from './views.js';

interface Entry {
  consumerName: string;
  providerName: string;
  specification: ContractKind;
  content: string;
  onConflict?: Optional<'merge' | 'overwrite'>;
}

interface Body {
  pacticipantName: string;
  pacticipantVersionNumber: string;
  branch?: Optional<string>;
  tags?: Optional<string[]>;
  buildUrl?: Optional<string>;
  contracts: Entry[];
}

const entry = anObject(
  {
    consumerName: aName,
    providerName: aName,
    specification: { enum: ['pact', 'graphql-operations'] },
    contentType: anOptionalText,
    content: { type: 'string' },
    onConflict: { enum: ['merge', 'overwrite', null] },
  },
  ['consumerName', 'providerName', 'specification', 'content'],
);

const schema = new BodySchema<Body>(
  anObject(
    {
      pacticipantName: aName,
      pacticipantVersionNumber: aName,
      branch: anOptionalName,
      tags: optionalNames,
      buildUrl: anOptionalText,
      contracts: { type: 'array', items: entry, maxItems: 1000 },
    },
    ['pacticipantName', 'pacticipantVersionNumber', 'contracts'],
  ),
);

export const publishRoute: Route = jsonRoute('POST', '/contracts/publish', schema, {
  summary: "Publish a consumer version's pacts and GraphQL operations, all or none",
  owner: (_, body) => body.pacticipantName,
  async handle(
    call,
    { pacticipantName: consumer, pacticipantVersionNumber: version, branch, tags, buildUrl, contracts },
  ) {
    const { links } = call;
    const incoming: IncomingContract[] = [];
    for (const [index, each] of contracts.entries()) incoming.push(await read(call, consumer, each, index));
    const publication = { consumer, version, branch, tags, buildUrl, contracts: onePerProvider(incoming) };
    const notices = await publicationNotices(call, publication, await storePublication(call, publication));
    return hal({
      logs: notices.map(({ type, text }) => ({
        level: type === 'warning' ? 'warn' : type === 'debug' ? type : 'info',
        message: text,
        deprecationWarning: 'Replaced by notices',
      })),
      notices,
      _embedded: {
        pacticipant: pacticipantMention(links, consumer),
        version: versionMention(links, consumer, version),
      },
      _links: {
        'pb:pacticipant': link(links.pacticipant(consumer), consumer),
        'pb:pacticipant-version': link(links.version(consumer, version), version),
        'pb:pacticipant-version-tags': (tags ?? []).map((tag) =>
          link(links.refVersion(consumer, version, 'tag', tag), tag),
        ),
        'pb:contracts': publication.contracts.map(({ provider, kind }) =>
          link(
            links.publication(provider, consumer, version, kind),
            kind === 'pact'
              ? pactTitle({ provider, consumer, version })
              : `Operations of ${consumer} (${version}) on ${provider}`,
          ),
        ),
      },
    });
  },
});

function read({ analyst }: Call, consumer: string, entry: Entry, index: number): Promise<IncomingContract> {
  const { consumerName, providerName: provider, specification, content, onConflict } = entry;
  if (consumerName !== consumer) {
    throw invalid('contracts', `[${index}].consumerName is "${consumerName}", but pacticipantName is "${consumer}"`);
  }
  const source = `The ${specification === 'pact' ? 'pact' : 'document of operations'} for ${provider} (contracts[${index}])`;
  return readEncoded(content, 'contracts', source, async (text) => {
    if (specification === 'pact') return incomingPact(text, source, { consumer, provider }, onConflict === 'merge');
    await analyst.readOperations(text, source);
    return incomingOperations(text, provider);
  });
}

/** Test runs in parallel write a pact each, and clients send them together. */
function onePerProvider(contracts: readonly IncomingContract[]): IncomingContract[] {
  return [...groupBy(contracts, ({ kind, provider }) => `${kind} ${provider}`).values()].map((group) =>
    group.reduce((earlier, later) => {
      if (earlier.hash === later.hash) return earlier;
      if (later.kind === 'pact') return { ...addedTo(earlier.content(), later), merge: earlier.merge && later.merge };
      throw invalid('contracts', `has two documents of operations for ${later.provider}. Send them as one`);
    }),
  );
}
