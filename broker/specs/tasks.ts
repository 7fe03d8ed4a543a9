import type { ContractKind, SpecKind } from '../../contracts/findings.js';

export interface Text<Kind> {
  readonly kind: Kind;
  readonly hash: string;
  readonly text: string;
  /** Names it in messages. */
  readonly source: string;
}

type Spec = Text<SpecKind>;
type Contract = Text<ContractKind>;

/** What a worker thread can be asked. */
export type Task =
  | { readonly name: 'read-spec' | 'locations' | 'sdl' | 'introspection'; readonly spec: Spec }
  | { readonly name: 'read-contract'; readonly contract: Contract }
  | { readonly name: 'diff'; readonly before: Spec; readonly after: Spec; readonly today: string }
  | { readonly name: 'check' | 'location-usage'; readonly contract: Contract; readonly spec: Spec }
  /** `changes` is JSON. */
  | { readonly name: 'usage'; readonly contract: Contract; readonly before: Spec; readonly changes: string };

/** The result as JSON, or why there is none. */
export type TaskOutcome = { readonly json: string } | { readonly problem: string };
