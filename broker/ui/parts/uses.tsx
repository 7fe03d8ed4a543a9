import type { VNode } from 'preact';
import { plural } from '../../../contracts/text.js';
import type { Use } from '../../gate/evidence.js';
import { few } from '../../gate/explain.js';
import { ServiceVersion } from './mentions.js';

const MAX_USES = 20;

/** Who uses a thing, and in which interactions. */
export function Uses({ uses, none }: { uses: readonly Use[]; none: string }): VNode {
  if (uses.length === 0) return <span class="soft">{none}</span>;
  return (
    <ul>
      {uses.slice(0, MAX_USES).map(({ consumer, interactions }) => (
        <li>
          <ServiceVersion of={consumer} />{' '}
          <span class="soft small">
            {few(
              interactions.map((each) => `“${each}”`),
              3,
            ).join(', ')}
          </span>
        </li>
      ))}
      {uses.length > MAX_USES && <li class="soft">and {plural(uses.length - MAX_USES, 'other')}</li>}
    </ul>
  );
}
