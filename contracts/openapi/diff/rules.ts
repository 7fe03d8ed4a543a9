import type { Rule, Severity } from '../../findings.js';
import type { Side } from './side.js';

/** `narrows` and `widens` speak of the values that a schema allows. `shifts` does both, and `keeps` neither. */
type Effect = 'narrows' | 'widens' | 'shifts' | 'keeps';

interface SidedRule {
  readonly effect: Effect;
  readonly summary: string;
  /** Where a side departs from the direction rule. */
  readonly except?: Partial<Record<Side, Severity>>;
}

const rule = (effect: Effect, summary: string, except?: SidedRule['except']): SidedRule => ({
  effect,
  summary,
  except,
});
const DANGEROUS = { request: 'dangerous', response: 'dangerous' } as const;

/** Each gives two rules, one for each side. */
const SIDED_RULES = {
  'type-narrowed': rule('narrows', 'A value may have fewer types.'),
  'type-widened': rule('widens', 'A value may have more types.'),
  'type-changed': rule('shifts', 'A value has another type.'),
  'became-not-nullable': rule('narrows', 'A value may no longer be null.'),
  'became-nullable': rule('widens', 'A value may now be null.'),
  'enum-added': rule('narrows', 'A value is now limited by `enum` or `const`.'),
  'enum-removed': rule('widens', 'A value is no longer limited by `enum` or `const`.'),
  'enum-replaced': rule('shifts', 'An `enum` or `const` keeps none of its values.'),
  'enum-value-removed': rule('narrows', 'An `enum` or a discriminator lost a value.'),
  'enum-value-added': rule('widens', 'An `enum` or a discriminator gained a value.', { response: 'dangerous' }),
  'known-value-removed': rule('narrows', 'An `x-extensible-enum` lost a value.'),
  'known-value-added': rule('widens', 'An `x-extensible-enum` gained a value.', { response: 'safe' }),
  'bound-tightened': rule('narrows', 'A limit on a number, a length or a count is new or tighter.'),
  'bound-loosened': rule('widens', 'A limit on a number, a length or a count is gone or looser.'),
  'pattern-added': rule('narrows', 'Text must match a new `pattern`.'),
  'pattern-removed': rule('widens', 'Text need no longer match a `pattern`.', { response: 'dangerous' }),
  'pattern-changed': rule('shifts', 'Text must match another `pattern`.', { response: 'dangerous' }),
  'format-narrowed': rule('narrows', 'A `format`, `contentEncoding` or `contentMediaType` is new or narrower.'),
  'format-widened': rule('widens', 'A `format`, `contentEncoding` or `contentMediaType` is gone or wider.'),
  'format-changed': rule('shifts', 'A value has another `format`, `contentEncoding` or `contentMediaType`.'),
  'constraint-added': rule('narrows', 'Another keyword, such as `uniqueItems`, `contains` or `if`, allows less.'),
  'constraint-removed': rule('widens', 'Another keyword, such as `uniqueItems`, `contains` or `if`, allows more.'),
  'constraint-changed': rule('shifts', 'Another keyword, such as `multipleOf`, allows other values.'),
  'became-required': rule('narrows', 'A field, parameter, header or body is now required.'),
  'became-optional': rule('widens', 'A field, parameter, header or body is no longer required.'),
  'required-added': rule('narrows', 'There is a new required field, parameter, header or body.'),
  'required-removed': rule('widens', 'A required field, parameter, header or body is gone.', { request: 'breaking' }),
  'optional-added': rule('keeps', 'There is a new optional field, parameter, header or body.'),
  'optional-removed': rule('keeps', 'An optional field, parameter, header or body is gone.', {
    request: 'breaking',
    response: 'dangerous',
  }),
  'closed-object-extended': rule('widens', 'An object that allowed no other fields has a new one.'),
  'branch-removed': rule('narrows', 'A `oneOf` or an `anyOf` lost a branch.'),
  'branch-added': rule('widens', 'A `oneOf` or an `anyOf` gained a branch.'),
  'branches-overlap': rule('shifts', 'A value can match two branches of a `oneOf` in one document only.'),
  'branches-may-overlap': rule('keeps', 'A `oneOf` changed, and its branches are not plainly distinct.', DANGEROUS),
  'discriminator-changed': rule('shifts', 'Another field tells the branches apart.'),
  'discriminator-toggled': rule('keeps', 'A discriminator was added or removed.', DANGEROUS),
  'serialization-changed': rule('shifts', 'A parameter, header or form field is written in another way.'),
  'media-type-removed': rule('shifts', 'A body is no longer offered in a media type.'),
  'media-type-added': rule('keeps', 'A body is offered in a new media type.'),
  'default-changed': rule('keeps', 'A value has another default.', { request: 'dangerous' }),
  deprecated: rule('keeps', 'A field, parameter or header is now deprecated.'),
  'sunset-advanced': rule('keeps', 'The sunset of a field, parameter or header is earlier.', DANGEROUS),
  'schema-rewritten': rule('keeps', 'A schema is written differently, and is proven compatible.'),
  'schema-incompatible': rule('shifts', 'A schema is written differently, and is proven incompatible.'),
  'schema-undecided': rule('shifts', 'A schema changed in a way that could not be proven compatible.'),
};

const PLAIN_RULES = {
  'endpoint-removed': ['breaking', 'An endpoint is gone.'],
  'endpoint-added': ['safe', 'There is a new endpoint.'],
  'webhook-removed': ['breaking', 'A webhook is no longer sent.'],
  'webhook-added': ['safe', 'There is a new webhook.'],
  'callback-removed': ['breaking', 'A callback is no longer sent.'],
  'callback-added': ['dangerous', 'There is a new callback.'],
  'base-path-removed': ['breaking', 'An endpoint is no longer served under a base path.'],
  'base-path-added': ['safe', 'An endpoint is also served under a new base path.'],
  'operation-deprecated': ['safe', 'An operation is now deprecated.'],
  'operation-id-changed': ['safe', 'An `operationId` changed, which renames a method in generated clients.'],
  'operation-sunset-advanced': ['dangerous', 'The sunset of an operation is earlier.'],
  'operation-stability-lowered': ['dangerous', 'The `x-stability-level` of an operation is lower.'],
  'success-status-removed': ['breaking', 'A 2xx or 3xx status is gone.'],
  'success-status-added': ['dangerous', 'There is a new 2xx or 3xx status.'],
  'error-status-removed': ['dangerous', 'Another status is gone.'],
  'error-status-added': ['safe', 'There is another new status.'],
  'standard-header-removed': ['breaking', 'An optional response header of HTTP itself, such as `Location`, is gone.'],
  'media-type-specialized': ['dangerous', 'A body is sent in a more specific media type, such as `+json` for JSON.'],
  'security-tightened': ['breaking', 'Credentials or scopes that were enough no longer are.'],
  'security-loosened': ['safe', 'Other or fewer credentials are now enough.'],
  'oauth-flow-changed': ['dangerous', 'A way to get a token is gone or has another URL.'],
} satisfies Record<string, [Severity, string]>;

export type SidedRuleName = keyof typeof SIDED_RULES;
export type PlainRuleName = keyof typeof PLAIN_RULES;

/** A request may only accept more, and a response may only allow less. */
export function sidedRule(side: Side, name: SidedRuleName): Rule {
  return bySide(side, name, SIDED_RULES[name]);
}

export function plainRule(name: PlainRuleName): Rule {
  const [severity, summary] = PLAIN_RULES[name];
  return { id: name, severity, summary };
}

function bySide(side: Side, name: string, { effect, summary, except }: SidedRule): Rule {
  const breaks = effect === 'shifts' || effect === (side === 'request' ? 'narrows' : 'widens');
  return { id: `${side}-${name}`, severity: except?.[side] ?? (breaks ? 'breaking' : 'safe'), summary };
}

export const openApiRules: readonly Rule[] = [
  ...Object.entries(PLAIN_RULES).map(([id, [severity, summary]]) => ({ id, severity, summary })),
  ...(['request', 'response'] as const).flatMap((side) =>
    Object.entries(SIDED_RULES).map(([name, sided]) => bySide(side, name, sided)),
  ),
];
