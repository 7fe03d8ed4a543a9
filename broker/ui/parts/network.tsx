import type { VNode } from 'preact';
import { groupBy } from '../../../contracts/group-by.js';
import { layOut, NODE_HEIGHT } from '../graph-layout.js';
import { useLinks } from '../layout.js';
import type { Standing } from '../queries/standings.js';
import { rankOf, stateNames, worstState, type State } from '../state.js';
import { shortened, widthOf } from '../text-width.js';

const states: readonly State[] = ['failed', 'unknown', 'passed', 'neutral'];
const signs: Readonly<Record<State, string>> = { failed: '✕ ', unknown: '? ', passed: '', neutral: '' };

/** Arrows go from a consumer to its provider. A service takes the worst state of its integrations. */
export function Network({ rows }: { rows: readonly Standing[] }): VNode {
  const links = useLinks();
  const ends = groupBy(
    rows.flatMap(({ consumer, provider, state }) => [consumer, provider].map((name) => ({ name, state }))),
    ({ name }) => name,
  );
  const names = [...ends.keys()].sort();
  const widths = names.map((name) => Math.ceil(widthOf(shortened(name, 22)) * 6) * 2 + 28);
  const edges = rows
    .map((row) => ({ ...row, from: names.indexOf(row.consumer), to: names.indexOf(row.provider) }))
    .filter(({ from, to }) => from !== to)
    .sort((a, b) => a.from - b.from || a.to - b.to);
  const { width, height, centres, paths } = layOut(
    widths,
    edges.map(({ from, to }) => [from, to]),
  );
  return (
    <>
      <div class="row legend soft small">
        {states.map((state) => (
          <span class="row">
            <svg width={32} height={8} aria-hidden="true">
              <path class={`wire ${state}`} d="M0 4H32" />
            </svg>
            {stateNames[state]}
          </span>
        ))}
      </div>
      <div class="scroll">
        <svg
          class="network"
          width={width}
          height={height}
          viewBox={`0 0 ${width} ${height}`}
          role="group"
          aria-label="Who calls whom"
        >
          {states.map((state) => (
            <marker
              id={`arrow-${state}`}
              class={state}
              markerUnits="userSpaceOnUse"
              markerWidth={7}
              markerHeight={7}
              refX={7}
              refY={3.5}
              orient="auto"
            >
              <path d="M0 0L7 3.5 0 7z" />
            </marker>
          ))}
          {edges
            .map((edge, index) => ({ ...edge, path: paths[index] }))
            .sort((a, b) => rankOf(b.state) - rankOf(a.state))
            .map(({ consumer, provider, state, from, to, path }) => (
              <path class={`wire ${state}`} d={path} marker-end={`url(#arrow-${state})`} data-nodes={`${from} ${to}`}>
                <title>{`${consumer} → ${provider}: ${stateNames[state]}`}</title>
              </path>
            ))}
          {names.map((name, index) => {
            const state = worstState(ends.get(name)?.map((end) => end.state) ?? []);
            const [{ x, y }, own] = [centres[index] ?? { x: 0, y: 0 }, widths[index] ?? 0];
            return (
              <a class={`node ${state}`} href={links.pacticipant(name)} data-nodes={`${index}`}>
                <title>{`${name}: ${stateNames[state]}`}</title>
                <rect x={x - own / 2} y={y - NODE_HEIGHT / 2} width={own} height={NODE_HEIGHT} rx={6} />
                <text x={x} y={y}>
                  {signs[state] + shortened(name, 22)}
                </text>
              </a>
            );
          })}
        </svg>
      </div>
    </>
  );
}
