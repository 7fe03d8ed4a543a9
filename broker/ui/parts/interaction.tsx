import type { VNode } from 'preact';
import { writeJson } from '../../../contracts/json.js';
import type {
  Body,
  Interaction,
  Matcher,
  PactMessage,
  PactRequest,
  PactResponse,
  Part,
} from '../../../contracts/pact/model.js';
import { writeSelector } from '../../../contracts/pact/selector.js';
import { plural } from '../../../contracts/text.js';
import { indented } from '../../pacts/difference.js';
import { Block } from './blocks.js';
import { Note } from './status.js';

export function InteractionCard({ interaction }: { interaction: Interaction }): VNode {
  const { description, providerStates, pending, comments } = interaction;
  return (
    <li class="card stack">
      <div>
        <h3>
          {description} {pending && <span class="chip">pending</span>}
        </h3>
        {providerStates.map(({ name, params }) => (
          <p class="soft">
            Given {name} {Object.keys(params).length > 0 && <code>{writeJson(params)}</code>}
          </p>
        ))}
        {comments.map((comment) => (
          <p class="soft small">{comment}</p>
        ))}
      </div>
      {interaction.kind === 'unsupported' ? (
        <Note warning>{interaction.reason}</Note>
      ) : (
        <div class="halves">{sidesOf(interaction)}</div>
      )}
    </li>
  );
}

function sidesOf(interaction: Exclude<Interaction, { kind: 'unsupported' }>): VNode[] {
  switch (interaction.kind) {
    case 'http': {
      const { request, response } = interaction;
      const target = `${request.method} ${request.path}${request.queryText && `?${request.queryText}`}`;
      return [httpSide('Request', target, request), httpSide('Response', `${response.status}`, response)];
    }
    case 'asynchronous-message':
      return [messageSide('Message', interaction.message)];
    case 'synchronous-message':
      return [
        messageSide('Request', interaction.request),
        ...interaction.responses.map((each) => messageSide('Response', each)),
      ];
  }
}

const httpSide = (title: string, firstLine: string, part: PactRequest | PactResponse): VNode =>
  side(title, [firstLine, ...[...part.headers].map(([name, values]) => `${name}: ${values.join(', ')}`)], part);

const messageSide = (title: string, part: PactMessage): VNode =>
  side(
    title,
    Object.entries(part.metadata).map(([name, value]) => `${name}: ${writeJson(value ?? null)}`),
    part,
  );

function side(title: string, head: readonly string[], { body, rules }: Part): VNode {
  const lines = Object.entries(rules).flatMap(([place, own]) =>
    own.map(({ selector, matchers, combine }) => {
      const where = place === 'body' ? writeSelector(selector) : [place, ...selector.slice(0, 1)].join(' ');
      return `${where}: ${matchers.map(matcherWords).join(` ${combine.toLowerCase()} `)}`;
    }),
  );
  return (
    <div class="stack tight">
      <h4>{title}</h4>
      <Block text={[head.join('\n'), bodyText(body)].filter(Boolean).join('\n\n') || '(empty)'} />
      {lines.length > 0 && (
        <details>
          <summary class="soft small">{plural(lines.length, 'matching rule')}</summary>
          <Block text={lines.join('\n')} />
        </details>
      )}
    </div>
  );
}

function bodyText(body: Body | undefined): string {
  switch (body?.kind) {
    case 'json':
      return indented(body.value, '');
    case 'text':
      return body.text;
    case 'binary':
      return `(${plural(body.bytes.length, 'byte')} of ${body.contentType ?? 'binary data'})`;
    default:
      return '';
  }
}

function matcherWords(matcher: Matcher): string {
  if ('matchers' in matcher) return `${matcher.kind} (${matcher.matchers.map(matcherWords).join(', ')})`;
  if ('variants' in matcher) return `${matcher.kind} ${plural(matcher.variants.length, 'variant')}`;
  if (matcher.kind === 'type') {
    const { min, max } = matcher;
    return ['same type', min !== undefined && `at least ${min}`, max !== undefined && `at most ${max}`]
      .filter(Boolean)
      .join(', ');
  }
  return Object.values(matcher).join(' ').trim();
}
