/** What a provider publishes. A version may have one of each. */
export type SpecKind = 'oas' | 'graphql';

/** What a consumer publishes. A version may have one of each for a provider. */
export type ContractKind = 'pact' | 'graphql-operations';

export type Severity = 'breaking' | 'dangerous' | 'safe';

/** One difference between two specs. */
export interface Change {
  /** Stays the same wherever this very change is found, and differs for any other, so that an approval can name it. */
  readonly id: string;
  readonly rule: string;
  readonly severity: Severity;
  /** The endpoint (`GET /orders/{id}`) or the GraphQL schema coordinate (`Order.total`). */
  readonly location: string;
  /** Reads well after the location and a colon: `response field "total" was removed`. */
  readonly message: string;
}

/** No contract shows who receives a webhook, so a change to one is never known to be unused. */
export const isToWebhook = ({ location }: Pick<Change, 'location'>): boolean => location.startsWith('webhook ');

/** An entry of the rule reference. */
export interface Rule {
  readonly id: string;
  readonly severity: Severity;
  readonly summary: string;
}

/**
 * `unchecked`: the spec says nothing about this kind of interaction, as with a message.
 * `partly-checked`: no fault was found, but a part could not be checked, as with a binary body. Neither proves anything.
 */
export type CheckOutcome = 'compatible' | 'incompatible' | 'partly-checked' | 'unchecked';

export interface CheckProblem {
  readonly rule: string;
  /** Where in the interaction or operation, such as `response.body.total`. */
  readonly path: string;
  readonly message: string;
}

/** A pact's interaction, or a GraphQL operation, checked against a spec. */
export interface InteractionCheck {
  readonly description: string;
  readonly outcome: CheckOutcome;
  readonly problems: readonly CheckProblem[];
  readonly warnings: readonly CheckProblem[];
  /** What it uses that the spec marks as deprecated. */
  readonly deprecated: readonly string[];
}

/** The descriptions of the interactions that use a thing, by its change id or location. Unused things are left out. */
export type Usage = Record<string, string[]>;
