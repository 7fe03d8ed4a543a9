import type { Json } from '../../contracts/json.js';
import type { Parameter } from '../../contracts/openapi/model.js';
import type { VerifyOptions } from '../options.js';
import type { Task } from '../replay/replayer.js';
import type { InteractionResult, VerificationProblem } from '../results.js';

/** The options that choose among pacts or set provider states have no effect here. */
export interface SpecOptions extends VerifyOptions {
  /** The files or the folder of one spec. */
  readonly spec: readonly string[];
  readonly allowUnsafeMethods?: boolean;
  readonly onRequest?: (progress: { source: string; interaction: InteractionResult; done: number }) => void;
}

/** A request to an operation, as values. */
export interface Draft {
  readonly values: ReadonlyMap<Parameter, Json>;
  readonly body: { readonly mediaType: string; readonly value: Json } | undefined;
  readonly accept: string | undefined;
}

export interface Probe {
  /** Reads well after the operation and a comma: `without the query parameter "page"`. */
  readonly label: string;
  readonly draft: Draft;
}

export interface OperationResult {
  /** Such as `GET /orders/{id}`. A GraphQL schema has the one operation `introspection`. */
  readonly operation: string;
  /** A success was seen, and every part of it could be checked. */
  readonly covered: boolean;
  readonly whyNotCovered: string | null;
  /** One for each request. */
  readonly interactions: readonly InteractionResult[];
}

export interface SpecResult {
  /** Something was covered, nothing failed, and there are no problems. */
  readonly success: boolean;
  /** Every operation was covered and passed. */
  readonly proven: boolean;
  readonly published: boolean;
  readonly source: string;
  readonly operations: readonly OperationResult[];
  readonly problems: readonly VerificationProblem[];
  readonly notices: readonly string[];
}

/** Runs one request of an operation, with the retries, the trace and the redaction that a pact's interaction gets. */
export type Ask = (operation: string, label: string, perform: Task['perform']) => Promise<InteractionResult>;
