import type { SpecKind } from '../../contracts/findings.js';
import { hashText } from '../../contracts/pact/identity.js';
import { now } from '../db/clock.js';
import { toJsonText } from '../db/json.js';
import { flag, type Db } from '../db/tables.js';
import { few } from '../gate/explain.js';
import { readEncoded } from '../http/base64.js';
import { link } from '../http/links.js';
import type { Notice } from '../http/notices.js';
import { hal, jsonRoute, type Route } from '../http/route.js';
import {
  aName,
  anObject,
  anOptionalBoolean,
  anOptionalName,
  anOptionalText,
  BodySchema,
  optionalNames,
  type Optional,
} from '../http/schema.js';
import { ensurePacticipant } from '../pacticipants/queries.js';
import { pacticipantMention, versionMention } from '../pacticipants/views.js';
import { contentConflict, differenceOfTexts } from '../pacts/difference.js';
import { ensureVersion } from '../versions/queries.js';
import { placeVersion } from '../versions/refs.js';
import { specContent, specPublicationsOf } from './queries.js';

interface Body {
  pacticipantVersionNumber: string;
  branch?: Optional<string>;
  tags?: Optional<string[]>;
  buildUrl?: Optional<string>;
  contract: {
    content: string;
    contentType?: Optional<string>;
    specification?: Optional<SpecKind>;
    selfVerificationResults?: Optional<{ success?: Optional<boolean> }>;
  };
}

const schema = new BodySchema<Body>(
  anObject(
    {
      pacticipantVersionNumber: aName,
      branch: anOptionalName,
      tags: optionalNames,
      buildUrl: anOptionalText,
      contract: anObject(
        {
          content: { type: 'string' },
          contentType: anOptionalText,
          specification: { enum: ['oas', 'graphql', null] },
          selfVerificationResults: { type: ['object', 'null'], properties: { success: anOptionalBoolean } },
        },
        ['content'],
      ),
    },
    ['pacticipantVersionNumber', 'contract'],
  ),
);

const titles = { oas: 'OpenAPI document', graphql: 'GraphQL schema' };

export const publishSpecRoute: Route = jsonRoute('POST', '/provider-contracts/provider/:provider/publish', schema, {
  summary: "Publish a provider version's OpenAPI document or GraphQL schema",
  owner: ({ param }) => param('provider'),
  async handle(call, body) {
    const { links } = call;
    const [provider, number, kind] = [
      call.param('provider'),
      body.pacticipantVersionNumber,
      body.contract.specification ?? 'oas',
    ];
    const source = `The ${titles[kind]}`;
    const { spec, warnings } = await readEncoded(body.contract.content, 'contract', source, async (text) => {
      const read = { kind, text, source, hash: hashText(`${kind}\n${text.trim()}`) };
      return { spec: read, warnings: await call.analyst.readSpec(read) };
    });

    const proven = await call.write(async (db) => {
      const owner = await ensurePacticipant(db, provider);
      const version = await ensureVersion(db, owner.id, number, body.buildUrl);
      await placeVersion(db, call, owner, version, body);
      const earlier = (await specPublicationsOf(db, version.id)).find((each) => each.kind === kind);
      if (earlier !== undefined && earlier.hash !== spec.hash) {
        throw contentConflict(
          `${titles[kind]} that ${provider} ${number}`,
          differenceOfTexts(await specContent(db, earlier.hash), spec.text),
        );
      }
      const isProven = await store(db, { providerId: owner.id, versionId: version.id }, spec, body.contract);
      if (earlier === undefined) {
        await call.announce(
          db,
          [{ kind: 'spec-published', specKind: kind, providerId: owner.id, providerVersionId: version.id }],
          links.base,
        );
      }
      return isProven;
    });

    const notices: Notice[] = [
      {
        type: 'success',
        text: `Published the ${titles[kind]} of ${provider} ${number}: ${links.specs(provider, number)}`,
      },
      ...few(warnings, 20).map((text) => ({ type: 'warning' as const, text })),
      ...(proven ? [] : [unproven]),
    ];
    return hal({
      notices,
      proven,
      _embedded: { pacticipant: pacticipantMention(links, provider), version: versionMention(links, provider, number) },
      _links: {
        'pb:pacticipant': link(links.pacticipant(provider), provider),
        'pb:pacticipant-version': link(links.version(provider, number), number),
        'pf:provider-contract': link(links.specs(provider, number)),
      },
    });
  },
});

const unproven: Notice = {
  type: 'info',
  text: 'It is not proven to match the code, so it can refuse a pact but not pass one. Prove it with "troth verify --spec", or publish with --verification-success.',
};

/** Tells whether the spec is proven. The newest word on that counts, and publishing again without one changes nothing. */
async function store(
  db: Db,
  { providerId, versionId }: { providerId: number; versionId: number },
  { kind, hash, text }: { kind: SpecKind; hash: string; text: string },
  { selfVerificationResults: results }: Body['contract'],
): Promise<boolean> {
  await db
    .insertInto('specs')
    .values({ hash, content: text })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
  const proof = {
    proven: flag(kind === 'graphql' || results?.success === true),
    self_verification: results ? toJsonText<unknown>(results) : null,
  };
  const isJson = /^\s*\{\s*"/.test(text);
  const contentType = isJson ? 'application/json' : kind === 'oas' ? 'application/yaml' : 'application/graphql';
  const { proven } = await db
    .insertInto('spec_publications')
    .values({
      version_id: versionId,
      kind,
      provider_id: providerId,
      hash,
      content_type: contentType,
      created_at: now(),
      ...proof,
    })
    .onConflict((conflict) =>
      conflict.columns(['version_id', 'kind']).doUpdateSet(results?.success == null ? { hash } : proof),
    )
    .returning('proven')
    .executeTakeFirstOrThrow();
  return proven === 1;
}
