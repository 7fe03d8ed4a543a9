import { createHash } from 'node:crypto';
import type { Change, Rule } from '../../findings.js';
import { InputError } from '../../input-error.js';
import type { Schema } from '../model.js';
import type { Difference } from './difference.js';
import { plainRule, sidedRule, type PlainRuleName } from './rules.js';
import type { Mode } from './schemas/comparison.js';
import { SchemaGraph, type Node } from './schemas/graph.js';
import { placeFinder } from './schemas/places.js';
import { sameness } from './schemas/sameness.js';
import { settleDoubts } from './schemas/second-opinion.js';
import type { Pair, Side } from './side.js';
import type { Routes, Step, Target } from './target.js';
import { stepsKey, sunsetNote, writeSubject } from './wording.js';

export interface OpenApiChange extends Change {
  readonly target: Target;
}

/** An operation, or a part of one. */
export interface Site {
  readonly location: string;
  /** Names it in ids, so it holds nothing that can be renamed without a change on the wire. */
  readonly key: string;
  /** Names it in messages: `response body`. */
  readonly subject: string;
  /** Stands before the path of a field in it: `response field`. */
  readonly fieldSubject?: string;
  /** Follows the subject where it alone would not say which is meant: `text/csv`. */
  readonly qualifier?: string;
  readonly target: Target;
}

const MAX_CHANGES = 100_000;
/** Where every schema leads to every other, a change that cannot block is not repeated for each endpoint. */
const MAX_REPEATS = 5;

/** Gathers changes in the order of the documents. Those in schemas wait until the doubtful ones are settled. */
export class Report {
  readonly same = sameness();
  private readonly graph = new SchemaGraph(this.same);
  private readonly entries: (OpenApiChange | { readonly site: Site; readonly root: Node })[] = [];

  constructor(private readonly today: string | undefined) {}

  plain(site: Site, name: PlainRuleName, text: string, more: Pick<Difference, 'detail' | 'sunset'> = {}): void {
    const message = `${site.subject} ${text}${sunsetNote(more.sunset, this.today)}`;
    this.entries.push(changeOf(plainRule(name), site, [name, more.detail], message, site.target));
  }

  sided(site: Site, side: Side, differences: readonly Difference[]): void {
    for (const difference of differences) this.entries.push(this.describe(site, side, difference, []));
  }

  schemas(site: Site, side: Side, schemas: Pair<Schema>, medium: Mode['medium']): void {
    const root = this.graph.compare(schemas, { side, medium, isPartial: false });
    if (root) this.entries.push({ site, root });
  }

  async changes(): Promise<OpenApiChange[]> {
    await settleDoubts(this.graph.nodes);
    const changes = new Map<string, OpenApiChange>();
    for (const change of this.allChanges()) {
      const twin = changes.get(change.id);
      // Two that read alike are one change, which hits whoever either does.
      const isSame = !twin || JSON.stringify(twin.target) === JSON.stringify(change.target);
      changes.set(change.id, isSame ? change : { ...twin, target: wholePart(twin.target, change.target) });
      if (changes.size > MAX_CHANGES) {
        throw new InputError(
          `The documents differ in more than ${MAX_CHANGES} places. Compare versions that are closer.`,
        );
      }
    }
    return [...changes.values()];
  }

  private *allChanges(): Generator<OpenApiChange> {
    const placesUnder = placeFinder(this.graph.nodes);
    const repeats = new Map<Node, number>();
    const isWanted = (node: Node): boolean => (repeats.get(node) ?? 0) < MAX_REPEATS;
    for (const entry of this.entries) {
      if (!('root' in entry)) {
        yield entry;
        continue;
      }
      for (const { node, steps, routes } of placesUnder(entry.root, isWanted)) {
        const found = node.differences.map((one) => this.describe(entry.site, node.mode.side, one, steps, routes));
        if (routes?.anywhere.length && found.every(({ severity }) => severity !== 'breaking')) {
          repeats.set(node, (repeats.get(node) ?? 0) + 1);
        }
        yield* found;
      }
    }
  }

  private describe(
    site: Site,
    side: Side,
    difference: Difference,
    way: readonly Step[],
    routes?: Routes,
  ): OpenApiChange {
    const { rule, text, detail, sunset, steps: rest = [] } = difference;
    const steps = [...way, ...rest];
    const elsewhere = routes ? ', here and wherever else its schema is used' : '';
    const message = `${writeSubject(site, steps)} ${text}${elsewhere}${sunsetNote(sunset, this.today)}`;
    const target: Target = {
      ...site.target,
      ...(routes && { routes }),
      ...((routes ? rest : steps).length > 0 && { steps: routes ? rest : steps }),
      ...(difference.hitsAbsent && side === 'request' && { hitsAbsent: true }),
    };
    const ways = routes?.moves.map((move) => stepsKey(move.steps)).sort();
    // Whether openapi-diff answered in time must not change an id.
    const name = rule === 'schema-incompatible' ? 'schema-undecided' : rule;
    return changeOf(sidedRule(side, rule), site, [name, stepsKey(steps), detail, ways], message, target);
  }
}

function changeOf(rule: Rule, site: Site, what: readonly unknown[], message: string, target: Target): OpenApiChange {
  const id = createHash('sha256')
    .update(JSON.stringify([site.key, what]))
    .digest('hex')
    .slice(0, 16);
  return { id, rule: rule.id, severity: rule.severity, location: site.location, message, target };
}

function wholePart(one: Target, other: Target): Target {
  const isSamePart = JSON.stringify(one.part) === JSON.stringify(other.part);
  return { method: one.method, path: one.path, part: isSamePart ? one.part : { kind: 'endpoint' } };
}
