import type { Json, JsonObject } from '../json.js';

/** A pact of specification 1, 1.1, 2, 3 or 4. */
export interface Pact {
  /** Empty when the document names none. */
  readonly consumer: string;
  readonly provider: string;
  readonly interactions: readonly Interaction[];
}

export type Interaction = HttpInteraction | AsynchronousMessage | SynchronousMessage | UnsupportedInteraction;

export interface InteractionHeading {
  readonly description: string;
  /** The broker's `_id`, by which results are reported. */
  readonly id: string | undefined;
  readonly key: string | undefined;
  readonly pending: boolean;
  readonly providerStates: readonly ProviderState[];
  /** Notes that the consumer's test left for whoever verifies it. */
  readonly comments: readonly string[];
  readonly testName: string | undefined;
}

export interface ProviderState {
  readonly name: string;
  readonly params: JsonObject;
}

export interface HttpInteraction extends InteractionHeading {
  readonly kind: 'http';
  readonly request: PactRequest;
  readonly response: PactResponse;
}

export interface AsynchronousMessage extends InteractionHeading {
  readonly kind: 'asynchronous-message';
  readonly message: PactMessage;
}

export interface SynchronousMessage extends InteractionHeading {
  readonly kind: 'synchronous-message';
  readonly request: PactMessage;
  readonly responses: readonly PactMessage[];
}

/** It can be stored, but never verified. */
export interface UnsupportedInteraction extends InteractionHeading {
  readonly kind: 'unsupported';
  /** A full sentence. */
  readonly reason: string;
}

/** Headers or query parameters: each name as it was written, with its values in order. */
export type Fields = ReadonlyMap<string, readonly string[]>;

export interface Part {
  /** Undefined when the pact says nothing of a body, and so accepts any. */
  readonly body: Body | undefined;
  readonly rules: ByPlace<MatchingRule>;
  readonly generators: ByPlace<Generator>;
}

export interface PactRequest extends Part {
  /** In upper case. */
  readonly method: string;
  /** As the pact wrote it, with or without percent-escapes. */
  readonly path: string;
  /** Decoded. */
  readonly query: Fields;
  /** The query string as the pact wrote it; a map of parameters is percent-encoded. No `?`, and empty for none. */
  readonly queryText: string;
  /** Specification 1 compares the query as one string, so the order of its parameters counts. */
  readonly queryIsOrdered: boolean;
  readonly headers: Fields;
}

export interface PactResponse extends Part {
  readonly status: number;
  readonly headers: Fields;
}

export interface PactMessage extends Part {
  readonly metadata: JsonObject;
}

/** `contentType` is the declared one, with its parameters. */
export type Body = { readonly contentType: string | undefined } & (
  | { readonly kind: 'empty' }
  | { readonly kind: 'json'; readonly value: Json }
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'binary'; readonly bytes: Uint8Array }
);

export type Place = 'body' | 'headers' | 'query' | 'path' | 'status' | 'metadata';

export type ByPlace<T> = Readonly<Record<Place, readonly T[]>>;

/** A key, an index, or null for the wildcard `*`. In headers, queries and metadata, the first step is the name. */
export type Step = string | number | null;

export interface MatchingRule {
  readonly selector: readonly Step[];
  readonly combine: 'AND' | 'OR';
  readonly matchers: readonly Matcher[];
}

export type Matcher =
  | { readonly kind: 'equality' | 'integer' | 'decimal' | 'number' | 'boolean' | 'null' }
  | { readonly kind: 'values' | 'notEmpty' | 'semver' }
  | { readonly kind: 'type'; readonly min?: number; readonly max?: number }
  | { readonly kind: 'regex'; readonly regex: string }
  | { readonly kind: 'include' | 'contentType'; readonly value: string }
  | { readonly kind: 'date' | 'time' | 'timestamp'; readonly format: string | undefined }
  | { readonly kind: 'statusCode'; readonly status: string | readonly number[] }
  | { readonly kind: 'eachKey' | 'eachValue'; readonly matchers: readonly Matcher[] }
  | { readonly kind: 'arrayContains'; readonly variants: readonly Variant[] }
  /** A rule that could not be read. It fails whatever it is matched with. `problem` is a full sentence. */
  | { readonly kind: 'unknown'; readonly problem: string };

/** An item of the example that an array must contain, with selectors that start at that item. */
export interface Variant {
  readonly index: number;
  readonly rules: readonly MatchingRule[];
  readonly generators: readonly Generator[];
}

export interface Generator {
  readonly selector: readonly Step[];
  /** Its `type` and options, as the pact wrote them. */
  readonly definition: JsonObject;
}

export interface Mismatch {
  readonly part: 'method' | 'path' | 'query' | 'status' | 'header' | 'body' | 'metadata';
  /** The name of a header, parameter or metadata key; a path into a body, such as `$.lines[0].sku`; or else the part. */
  readonly path: string;
  /** Undefined for something absent. */
  readonly expected: Json | undefined;
  readonly actual: Json | undefined;
  readonly message: string;
}
