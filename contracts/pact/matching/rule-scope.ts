import type { Matcher, MatchingRule, Step } from '../model.js';

interface Ranked {
  readonly rules: readonly MatchingRule[];
  readonly rank: number;
}

const NONE: Ranked = { rules: [], rank: -1 };
const ANY_SIZE: Matcher = { kind: 'type' };

/**
 * The rules in force at one place in a document. The scopes of its children are worked out once, so the items of a long
 * list share one.
 */
export class RuleScope {
  /** The rules with the greatest weight. Where several tie, all must hold. */
  readonly rules: readonly MatchingRule[];
  /** They were written for this very place, and not for one above it. */
  readonly isDirect: boolean;
  /** They ask for nothing but the example's type, which is the commonest demand and has a short cut. */
  readonly asksOnlyForType: boolean;
  private readonly bequest: Ranked;
  private readonly deeper: readonly MatchingRule[];
  private named: Map<string, RuleScope> | undefined;
  private unnamed: RuleScope | undefined;

  /** `candidates` are the rules whose selectors agree with the path so far. */
  constructor(
    candidates: readonly MatchingRule[],
    private readonly selector: readonly Step[] = [],
    inherited = NONE,
  ) {
    const here = candidates.filter((rule) => rule.selector.length === selector.length);
    const best = heaviest(here, inherited);
    this.rules = best.rules;
    this.isDirect = best !== inherited;
    this.asksOnlyForType =
      best.rules.length > 0 && best.rules.every(({ matchers }) => matchers.every(({ kind }) => kind === 'type'));
    this.bequest = here.length === 0 ? inherited : heaviest(here.flatMap(cascading), inherited);
    this.deeper = candidates.filter((rule) => rule.selector.length > selector.length);
  }

  child(step: string | number): RuleScope {
    const depth = this.selector.length;
    if (this.deeper.length === 0 && !this.isDirect && this.rules === this.bequest.rules) return this;
    this.named ??= this.scopesOfNamedSteps(depth);
    const named = this.named.size === 0 ? undefined : this.named.get(String(step));
    return named ?? (this.unnamed ??= this.descend(null, this.rulesForAnyStep(depth)));
  }

  /** As if `matchers` had also been written for `*` under this place. */
  withRuleForChildren(matchers: readonly Matcher[]): RuleScope {
    const rule: MatchingRule = { selector: [...this.selector, null], combine: 'AND', matchers };
    return new RuleScope([...this.deeper, rule], this.selector, this.bequest);
  }

  /** With the steps below this place rewritten. A rule is dropped where `rewrite` gives nothing. */
  withSelectors(rewrite: (steps: readonly Step[]) => Step[] | undefined): RuleScope {
    const rules = this.deeper.flatMap((rule) => {
      const steps = rewrite(rule.selector.slice(this.selector.length));
      return steps ? [{ ...rule, selector: [...this.selector, ...steps] }] : [];
    });
    return new RuleScope(rules, this.selector, this.bequest);
  }

  private rulesForAnyStep(depth: number): MatchingRule[] {
    return this.deeper.filter((rule) => rule.selector[depth] === null);
  }

  private scopesOfNamedSteps(depth: number): Map<string, RuleScope> {
    const byStep = new Map<string, MatchingRule[]>();
    const forAnyStep = this.rulesForAnyStep(depth);
    for (const rule of this.deeper) {
      if (rule.selector[depth] === null) continue;
      const step = String(rule.selector[depth]);
      const rules = byStep.get(step);
      if (rules) rules.push(rule);
      else byStep.set(step, [...forAnyStep, rule]);
    }
    const scopes = new Map<string, RuleScope>();
    for (const [step, rules] of byStep) scopes.set(step, this.descend(step, rules));
    return scopes;
  }

  private descend(step: Step, candidates: readonly MatchingRule[]): RuleScope {
    return new RuleScope(candidates, [...this.selector, step], this.bequest);
  }
}

const roots = new WeakMap<readonly MatchingRule[], RuleScope>();

/** The scope at `$`, compiled once for a list of rules. */
export function scopeOf(rules: readonly MatchingRule[]): RuleScope {
  let scope = roots.get(rules);
  if (!scope) roots.set(rules, (scope = new RuleScope(rules)));
  return scope;
}

/** The specification weighs a named step 2 and a wildcard 1, and multiplies. Of equal weights, the longer path wins. */
function rankOf({ selector }: MatchingRule): number {
  return selector.reduce<number>((rank, step) => rank + (step === null ? 1 : 1001), 0);
}

function heaviest(rules: readonly MatchingRule[], inherited: Ranked): Ranked {
  let best = inherited;
  for (const rule of rules) {
    const rank = rankOf(rule);
    if (rank >= best.rank) best = { rank, rules: rank === best.rank ? [...best.rules, rule] : [rule] };
  }
  return best;
}

/** What a rule demands of the values under its place. Sizes, and rules about a collection, stay where they were written. */
function cascading(rule: MatchingRule): MatchingRule[] {
  const matchers = rule.matchers
    .filter(({ kind }) => !['values', 'eachKey', 'eachValue', 'arrayContains'].includes(kind))
    .map((matcher) => (matcher.kind === 'type' ? ANY_SIZE : matcher));
  return matchers.length === 0 ? [] : [{ ...rule, matchers }];
}
