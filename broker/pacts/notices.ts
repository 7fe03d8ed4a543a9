import { placeOf } from '../versions/describe.js';
import type { Notice } from '../http/notices.js';
import type { Call } from '../http/route.js';
import type { Publication, StoredContract } from './store.js';

export async function publicationNotices(
  call: Call,
  publication: Publication,
  stored: readonly StoredContract[],
): Promise<Notice[]> {
  const { consumer, version, branch, tags } = publication;
  const place = placeOf({ branch: branch ?? undefined, tag: tags?.join(', ') });
  const notices: Notice[] = [{ type: 'debug', text: `Recorded ${consumer} version ${version}${place && ` ${place}`}` }];
  for (const { provider, kind, news } of stored) {
    const thing = kind === 'pact' ? 'Pact' : 'Operations';
    const url = call.links.publication(provider, consumer, version, kind);
    const standing = ['integration', 'content'].includes(news)
      ? `This content is new, so ${provider} has yet to verify it.`
      : 'This content was published before, so its results still count.';
    notices.push(
      {
        type: 'success',
        text: `${thing} successfully published for ${consumer} version ${version} and provider ${provider}.`,
      },
      { type: 'debug', text: `  View it at ${url}${kind === 'pact' ? `\n  ${standing}` : ''}` },
    );
  }
  const introduced = stored.filter(({ news }) => news === 'integration').map(({ provider }) => provider);
  if (introduced.length > 0) notices.push(...(await lookalikeWarnings(call, [consumer, ...introduced])));
  if (!branch && !tags?.length) {
    notices.push({
      type: 'prompt',
      text: 'This version has no branch, so no branch selector will pick it. Publish with --branch.',
    });
  }
  return notices;
}

/** A contract for "Orders" protects nothing when the provider deploys as "orders". */
async function lookalikeWarnings({ db }: Call, names: readonly string[]): Promise<Notice[]> {
  const essence = (name: string): string => name.toLowerCase().replace(/[-_.\s]/g, '');
  const all = await db.selectFrom('pacticipants').select('name').execute();
  return names.flatMap((name) =>
    all
      .filter((other) => other.name !== name && essence(other.name) === essence(name))
      .map((other) => ({
        type: 'warning',
        text: `"${name}" and "${other.name}" are different pacticipants. If they are one, use one spelling.`,
      })),
  );
}
