import type { Notice } from '../http/notices.js';
import { nameIn } from '../http/query.js';
import { hal, route, type Route } from '../http/route.js';
import { requirePacticipant } from '../pacticipants/queries.js';
import { owedBy } from '../to-verify/owed.js';
import { loadVersions } from '../versions/details.js';
import type { News } from './enqueue.js';

const eventName = 'contract_requiring_verification_published';

export const triggerOwedRoute: Route = route('POST', '/pacts/provider/:provider/owed-verifications/trigger', {
  summary: `Fire ${eventName} again for each result that is owed, or only those of \`providerVersion\``,
  owner: ({ param }) => param('provider'),
  async handle({ links, outbox, param, query, request, write }) {
    const only = nameIn(query, 'providerVersion');
    const { owed, added } = await write(async (db) => {
      const provider = await requirePacticipant(db, param('provider'));
      const all = await owedBy(db, provider);
      const chosen = all.filter(({ providerVersion: { number } }) => number === (only ?? number));
      const consumers = await loadVersions(
        db,
        chosen.map(({ pact }) => pact.versionId),
      );
      const news = chosen.flatMap(({ providerVersion, pact }): News | [] => {
        const consumerId = consumers.get(pact.versionId)?.pacticipantId;
        const subject = {
          contractId: pact.contractId,
          consumerVersionId: pact.versionId,
          providerVersionId: providerVersion.id,
        };
        return consumerId === undefined ? [] : { names: [eventName], providerId: provider.id, consumerId, ...subject };
      });
      return { owed: news.length, added: await outbox.add(db, news, links.base) };
    });

    // A browser is sent on, so that reloading its page does not fire them again.
    const { accept = '', 'content-type': type = '' } = request.headers;
    if (accept.startsWith('text/html') && /^(application\/x-www-form-urlencoded|multipart\/form-data)/.test(type))
      return { status: 303, headers: { location: `${links.pacticipant(param('provider'))}?fired=${added.length}` } };
    const uncovered = owed - new Set(added).size;
    return hal({ owed, triggered: added.length, notices: noticesOf(param('provider'), owed, added.length, uncovered) });
  },
});

function noticesOf(provider: string, owed: number, triggered: number, uncovered: number): Notice[] {
  if (owed === 0) return [{ type: 'success', text: `${provider} owes no verification.` }];
  const verifications = (count: number): string => `${count} owed verification${count === 1 ? '' : 's'}`;
  const notices: Notice[] = [];
  if (triggered > 0)
    notices.push({
      type: 'success',
      text: `Triggered webhooks for ${verifications(owed - uncovered)} of ${provider}.`,
    });
  if (uncovered > 0) {
    const next = 'Create one with "troth create-webhook --contract-requiring-verification-published".';
    notices.push({ type: 'warning', text: `No webhook covers ${verifications(uncovered)} of ${provider}. ${next}` });
  }
  return notices;
}
