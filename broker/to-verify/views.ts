import { link, type Links } from '../http/links.js';
import { writeMetadata } from '../pacts/metadata.js';
import { pactTitle } from '../pacts/views.js';
import type { Wants } from './candidates.js';
import type { Choice, PactToVerify } from './choose.js';

export function pactToVerifyView(links: Links, provider: string, { choices, wip }: PactToVerify, wants: Wants): object {
  const [{ consumer, version, hash, passed }] = choices;
  const pending = wip || (wants.pending && !passed);
  const consumerVersions = [...new Set(choices.map((choice) => choice.version))];
  const href = links.pactContent(provider, consumer, hash, writeMetadata({ consumerVersions, wip }));
  const grounds = [
    ...new Set(choices.map((choice) => `  * ${consumer} ${choice.version} is ${groundOf(choice)}`)),
  ].join('\n');
  const why = wip
    ? 'is work in progress: it is new, and has not passed yet'
    : 'is being verified because the selectors chose it';
  return {
    shortDescription: [...new Set(choices.map(groundOf))].join(', '),
    verificationProperties: {
      pending: wip || wants.pending ? pending : undefined,
      wip: wip || undefined,
      notices: [
        { when: 'before_verification', text: `The pact at ${href} ${why}:\n${grounds}` },
        ...(wip || wants.pending ? pendingNotices(provider, pending, wants) : []),
      ],
    },
    _links: { self: link(href, pactTitle({ provider, consumer, version })) },
  };
}

function groundOf({ source, name, mainBranch, insteadOf }: Choice): string {
  const instead = insteadOf === undefined ? '' : `, in place of ${insteadOf}`;
  switch (source) {
    case 'branch':
      return `latest from ${name === mainBranch ? 'the main branch' : 'branch'} ${name}${instead}`;
    case 'tag':
    case 'latest-tag':
      return `latest with tag ${name}${instead}`;
    case 'all-tag':
      return `tagged ${name}`;
    case 'latest':
      return 'latest';
    case 'deployment':
      return `currently deployed to ${name}`;
    case 'release':
      return `released and supported in ${name}`;
  }
}

function pendingNotices(provider: string, pending: boolean, { providerRefs: refs }: Wants): object[] {
  const who = refs ? `${provider} (${refs.kind} ${refs.names.join(', ')})` : provider;
  if (!pending)
    return [
      { when: 'before_verification', text: `${who} has passed this pact before, so a failure will fail the build.` },
    ];
  const still = `This pact is still pending for ${who}, until a pass is published.`;
  return [
    {
      when: 'before_verification',
      text: `This pact is pending, since ${who} has not passed it yet. A failure will not fail the build.`,
    },
    { when: 'after_verification:success_true_published_false', text: still },
    { when: 'after_verification:success_false_published_false', text: still },
    { when: 'after_verification:success_false_published_true', text: still },
    { when: 'after_verification:success_true_published_true', text: `This pact is no longer pending for ${who}.` },
  ];
}
