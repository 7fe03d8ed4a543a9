import type { Json } from '../../json.js';
import type { ParameterPlace } from '../model.js';

/** What changed, as plain JSON, in the terms of the old document. */
export interface Target {
  readonly method: string;
  /** The endpoint's template, or the webhook's name. */
  readonly path: string;
  readonly part: Part;
  /** Leads to the values from which `steps` start. Without it, they start at the whole part. */
  readonly routes?: Routes;
  readonly steps?: readonly Step[];
  /** Set for a newly required input, which hits those who leave it out. */
  readonly hitsAbsent?: true;
}

export type Part =
  | { readonly kind: 'endpoint' | 'webhook' | 'callback' }
  | { readonly kind: 'base-path'; readonly basePath: string; readonly kept: readonly string[] }
  /** A request that shows every credential of one of `accepted` is not hit. */
  | { readonly kind: 'security'; readonly accepted: readonly (readonly VisibleCredential[])[] }
  | { readonly kind: 'parameter'; readonly in: ParameterPlace; readonly name: string }
  | { readonly kind: 'request-body'; readonly mediaType?: string }
  | (Statuses & { readonly kind: 'status' })
  | (Statuses & { readonly kind: 'response-header'; readonly name: string })
  /** `response-type` is the media type itself, which a consumer may rely on without reading the body. */
  | (Statuses & { readonly kind: 'response-body' | 'response-type'; readonly mediaType: string });

export interface Statuses {
  /** `200`, `2XX` or `default`. */
  readonly status: string;
  /** What either document states more closely, and so is compared by itself. */
  readonly except: readonly string[];
}

export interface VisibleCredential {
  readonly in: ParameterPlace;
  readonly name: string;
  /** The scheme that starts an Authorization header, in lower case. */
  readonly scheme?: string;
}

export type Step =
  | { readonly kind: 'field'; readonly name: string }
  | { readonly kind: 'other-fields'; readonly except: readonly string[]; readonly pattern?: string }
  | { readonly kind: 'item'; readonly index: number }
  | { readonly kind: 'items'; readonly from: number }
  /** A schema that applies to the same value, such as `then`. */
  | { readonly kind: 'condition'; readonly label: string }
  /** A schema for something inside the value that no path reaches, such as `propertyNames`. */
  | { readonly kind: 'inside'; readonly label: string }
  | Branch;

/** One alternative of a `oneOf` or an `anyOf`, with what tells its examples from those of the others. */
export interface Branch {
  readonly kind: 'branch';
  readonly label: string;
  /** Fields, each with the values that it has in this branch. */
  readonly tags: readonly (readonly [string, readonly Json[]])[];
  /** Fields that mark an example as one of its own, even beside a foreign one. */
  readonly own: readonly string[];
  /** Fields that only other branches declare. */
  readonly foreign: readonly string[];
}

/** A recursive or much shared schema is reached in too many ways to list, so they are an automaton that ends in state 0. */
export interface Routes {
  readonly moves: readonly { readonly from: number; readonly steps: readonly Step[]; readonly to: number }[];
  /** The state of the whole part, unless it lies beyond the states in `anywhere`. */
  readonly start?: number;
  /** States that any value may be in. They stand for the routes that were left out to keep this small. */
  readonly anywhere: readonly number[];
}
