import type { Operation } from '../model.js';
import type { Report, Site } from './report.js';
import type { Pair, Side } from './side.js';
import type { Part } from './target.js';

/** One operation in both documents. */
export interface Scope extends Pair<Operation> {
  readonly report: Report;
  readonly site: Site;
  /** The side that its request is on: `response` for a webhook or a callback, which the provider sends. */
  readonly side: Side;
}

export function partOf(
  { site }: Scope,
  key: string,
  part: Part,
  words: Pick<Site, 'subject' | 'fieldSubject' | 'qualifier'>,
): Site {
  const { location, target } = site;
  const prefix = target.part.kind === 'callback' ? `${site.subject}: ` : '';
  return {
    location,
    key: `${site.key}\n${key}`,
    subject: prefix + words.subject,
    fieldSubject: words.fieldSubject === undefined ? undefined : prefix + words.fieldSubject,
    qualifier: words.qualifier,
    // A pact shows nothing of the parts of a webhook or a callback.
    target: target.part.kind === 'endpoint' ? { ...target, part } : target,
  };
}
