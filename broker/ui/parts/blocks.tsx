import type { ComponentChildren, VNode } from 'preact';

interface Titled {
  readonly title: ComponentChildren;
  readonly about?: ComponentChildren;
  readonly children?: ComponentChildren;
}

/** Its children go beside the title. */
export function Heading({ kind, title, about, children }: Titled & { kind?: string }): VNode {
  return (
    <div class="heading">
      <div>
        {kind && <div class="kind">{kind}</div>}
        <h1>{title}</h1>
        {about && <p class="soft">{about}</p>}
      </div>
      {children && <div class="row">{children}</div>}
    </div>
  );
}

export function Section({ title, about, children }: Titled): VNode {
  return (
    <section>
      <div>
        <h2>{title}</h2>
        {about && <p class="soft">{about}</p>}
      </div>
      {children}
    </section>
  );
}

/** A fact with no value is left out. */
export function Facts({ facts }: { facts: Readonly<Record<string, ComponentChildren>> }): VNode {
  return (
    <dl class="facts card">
      {Object.entries(facts)
        .filter(([, value]) => value)
        .map(([name, value]) => (
          <div>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}

/** Each word is a box of its own, so that no line ends inside a flag. */
export function Command({ text }: { text: string }): VNode {
  return (
    <div class="command">
      <code>{text.split(/( +)/).map((word, index) => (index % 2 === 0 ? <span>{word}</span> : word))}</code>
    </div>
  );
}

const MAX_SHOWN_LENGTH = 50_000;

export function Block({ text }: { text: string }): VNode {
  const more = text.length - MAX_SHOWN_LENGTH;
  return (
    <pre class="block">{more > 0 ? `${text.slice(0, MAX_SHOWN_LENGTH)}\n… and ${more} more characters` : text}</pre>
  );
}

export function Button({ href, children }: { href: string; children: ComponentChildren }): VNode {
  return (
    <a class="button" href={href}>
      {children}
    </a>
  );
}

export function Pager({ previous, next }: { previous?: string; next?: string }): VNode | null {
  return (previous ?? next) === undefined ? null : (
    <div class="row">
      {previous && <Button href={previous}>← Previous page</Button>}
      {next && <Button href={next}>Next page →</Button>}
    </div>
  );
}
