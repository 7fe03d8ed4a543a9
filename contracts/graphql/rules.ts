import type { Rule, Severity } from '../findings.js';

const rules = {
  'graphql-root-removed': ['breaking', 'The schema no longer takes queries, mutations or subscriptions.'],
  'graphql-root-changed': ['breaking', 'Another type is the root of queries, mutations or subscriptions.'],
  'graphql-type-removed': ['breaking', 'A type was removed.'],
  'graphql-type-kind-changed': ['breaking', 'A type became another kind of type, such as an object an interface.'],
  'graphql-field-removed': ['breaking', 'A field was removed.'],
  'graphql-field-type-changed': ['breaking', 'A field has another type, or may now be null.'],
  'graphql-input-removed': ['breaking', 'An argument or input field was removed.'],
  'graphql-input-type-changed': ['breaking', 'An argument or input field takes another type.'],
  'graphql-input-became-required': ['breaking', 'An argument or input field became non-null, or lost its default.'],
  'graphql-required-input-added': ['breaking', 'A non-null argument or input field without a default was added.'],
  'graphql-one-of-added': ['breaking', 'An input type became `@oneOf`, so it takes exactly one field.'],
  'graphql-enum-value-removed': ['breaking', 'An enum lost a value.'],
  'graphql-member-removed': ['breaking', 'A type left a union, or no longer implements an interface.'],
  'graphql-directive-removed': ['breaking', 'A directive that operations may use was removed.'],
  'graphql-directive-narrowed': ['breaking', 'A directive lost a place in operations, or is no longer repeatable.'],
  'graphql-default-changed': ['dangerous', 'An argument or input field has another default.'],
  'graphql-enum-value-added': ['dangerous', 'An enum gained a value, which a client may not expect.'],
  'graphql-member-added': ['dangerous', 'A type joined a union or an interface, which a client may not expect.'],
  'graphql-root-added': ['safe', 'The schema now takes queries, mutations or subscriptions.'],
  'graphql-type-added': ['safe', 'A type was added.'],
  'graphql-field-added': ['safe', 'A field was added.'],
  'graphql-field-became-non-null': ['safe', 'A field, or the items of its list, can no longer be null.'],
  'graphql-optional-input-added': ['safe', 'An argument or input field that may be left out was added.'],
  'graphql-input-became-nullable': ['safe', 'An argument or input field, or the items of its list, may now be null.'],
  'graphql-one-of-removed': ['safe', 'An input type is no longer `@oneOf`.'],
  'graphql-directive-added': ['safe', 'A directive that operations may use was added.'],
  'graphql-directive-widened': ['safe', 'A directive gained a place in operations, or became repeatable.'],
  'graphql-deprecated': ['safe', 'A field, argument, input field or enum value was deprecated.'],
} as const satisfies Record<string, readonly [Severity, string]>;

export type GraphQlRuleId = keyof typeof rules;

export const severityOf = (rule: GraphQlRuleId): Severity => rules[rule][0];

export const graphQlRules: readonly Rule[] = Object.entries(rules).map(([id, [severity, summary]]) => ({
  id,
  severity,
  summary,
}));

/** What the check of an operation can find, by rule id. */
export const graphQlCheckRules = {
  'graphql-operation-invalid': 'The operation is not valid against the schema.',
  'graphql-variables-invalid': "A pact's variables do not fit the types that its operation declares.",
  'graphql-response-invalid': 'A pact expects data that its operation cannot return.',
} as const;
