import type { VNode } from 'preact';
import { uniqueBy } from '../../../contracts/group-by.js';
import { plural } from '../../../contracts/text.js';
import type { Time } from '../../db/clock.js';
import type { Version } from '../../gate/evidence.js';
import { useLinks } from '../layout.js';
import { shortened } from '../text-width.js';

export function Service({ name }: { name: string }): VNode {
  return (
    <a class="name" href={useLinks().pacticipant(name)} title={name}>
      {name}
    </a>
  );
}

const commitHash = /(\b[\da-f]{32,}\b)/;

/** A sentence, with each commit hash in it cut short as `VersionLink` cuts it. */
export function Sentence({ text }: { text: string }): VNode {
  return (
    <>
      {text.split(commitHash).map((part, index) =>
        index % 2 === 0 ? (
          part
        ) : (
          <span class="hash" title={part}>
            {part}
          </span>
        ),
      )}
    </>
  );
}

type VersionName = Pick<Version, 'pacticipant' | 'number'>;

/** The stylesheet shortens a long number, so copying it still gives the whole. */
export function VersionLink({ of: { pacticipant, number }, href }: { of: VersionName; href?: string }): VNode {
  const links = useLinks();
  return (
    <a
      class={commitHash.exec(number)?.[0] === number ? 'version hash' : 'version'}
      href={href ?? links.version(pacticipant, number)}
      title={number}
    >
      {number}
    </a>
  );
}

export function ServiceVersion({ of }: { of: VersionName }): VNode {
  return (
    <>
      <Service name={of.pacticipant} /> <VersionLink of={of} />
    </>
  );
}

const MAX_MARKS = 6;

/** Where a version is live, and its branches and tags. */
export function Marks({ of: { live, refs } }: { of: Version }): VNode | null {
  const marks = [
    ...uniqueBy(live, ({ uuid }) => uuid).map(({ name }) => (
      <span class="chip live" title={`Live in ${name}`}>
        ● {name}
      </span>
    )),
    ...refs.map(({ kind, name, isHead }) => (
      <span class="chip" title={`${kind === 'tag' ? 'Tag' : isHead ? 'Head of the branch' : 'Branch'} ${name}`}>
        {kind === 'tag' ? `#${name}` : isHead ? `${shortened(name, 18)} · head` : name}
      </span>
    )),
  ];
  return marks.length === 0 ? null : (
    <span class="row">
      {marks.slice(0, MAX_MARKS)}
      {marks.length > MAX_MARKS && <span class="chip">+{marks.length - MAX_MARKS}</span>}
    </span>
  );
}

export function MarkedVersion({ of }: { of: Version }): VNode {
  return (
    <span class="row">
      <VersionLink of={of} />
      <Marks of={of} />
    </span>
  );
}

const secondsIn = { year: 31_536_000, month: 2_628_000, day: 86_400, hour: 3600, minute: 60 };

export function When({ time }: { time: Time }): VNode {
  const seconds = (Date.now() - Date.parse(time)) / 1000;
  const [unit, length] = Object.entries(secondsIn).find(([, each]) => seconds >= each) ?? [];
  return (
    <time dateTime={`${time.slice(0, 19)}Z`} title={`${time.slice(0, 10)} ${time.slice(11, 19)} UTC`}>
      {unit && length ? `${plural(Math.floor(seconds / length), unit)} ago` : 'just now'}
    </time>
  );
}

/** An address that a user gave. Only HTTP becomes a link: `javascript:` and its like stay text. */
export function OutsideLink({ url, text = url }: { url: string; text?: string }): VNode {
  return /^https?:\/\//i.test(url) && URL.canParse(url) ? (
    <a href={url} rel="noopener noreferrer">
      {text}
    </a>
  ) : (
    <span>{url}</span>
  );
}
