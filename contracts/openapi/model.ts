import type { Json } from '../json.js';

/** Swagger 2.0, OpenAPI 3.0 or OpenAPI 3.1, in the words of 3.1. No `$ref` is left: a shared part is one shared object. */
export interface OpenApiDocument {
  readonly operations: readonly Operation[];
  /** Requests that the provider sends. The `path` of each is the webhook's name. */
  readonly webhooks: readonly Operation[];
  /** Small flaws that were read past, each with its place. */
  readonly warnings: readonly string[];
}

export interface Operation {
  /** In upper case. */
  readonly method: string;
  /** The template as written, such as `/orders/{id}`. */
  readonly path: string;
  /**
   * The paths of its servers, such as `/v1`, or `''` for the root. Never empty, and never with a final slash.
   * A server variable with an `enum` gives a path for each value; any other gives its default.
   */
  readonly basePaths: readonly string[];
  readonly operationId: string | undefined;
  /** Those of the path item too. */
  readonly parameters: readonly Parameter[];
  readonly requestBody: RequestBody | undefined;
  /** Swagger 2.0 states media types for a whole operation, even one with no schema to hang them on. Empty if not stated. */
  readonly consumes: readonly string[];
  readonly produces: readonly string[];
  /** By `200`, `2XX` or `default`. */
  readonly responses: ReadonlyMap<string, Response>;
  /** A request must meet one of these. Never empty: an open operation has one requirement that asks for nothing. */
  readonly security: readonly SecurityRequirement[];
  /** Requests that the provider sends in return. The `path` of each is the callback's URL expression. */
  readonly callbacks: readonly Operation[];
  readonly deprecated: boolean;
  /** `x-sunset`: the date before which it is promised to stay. */
  readonly sunset: string | undefined;
  /** `x-stability-level`, such as `alpha` or `stable`. */
  readonly stability: string | undefined;
}

export type ParameterPlace = 'path' | 'query' | 'header' | 'cookie';

/** `tabDelimited` stands for Swagger 2.0's `tsv`, which OpenAPI 3 cannot say. */
export type Style =
  'simple' | 'label' | 'matrix' | 'form' | 'spaceDelimited' | 'pipeDelimited' | 'tabDelimited' | 'deepObject';

export interface Serialization {
  readonly style: Style;
  readonly explode: boolean;
}

/** A request parameter or a response header. Defaults are filled in. */
export interface Parameter extends Serialization {
  readonly name: string;
  readonly in: ParameterPlace;
  readonly required: boolean;
  readonly schema: Schema;
  /** Set when the value is written in a media type (`content`) and not in a style. */
  readonly mediaType: string | undefined;
  readonly allowEmptyValue: boolean;
  readonly allowReserved: boolean;
  readonly deprecated: boolean;
  readonly sunset: string | undefined;
  readonly examples: readonly Json[];
}

export interface RequestBody {
  readonly required: boolean;
  readonly content: Content;
}

export interface Response {
  readonly headers: readonly Parameter[];
  readonly content: Content;
}

/** By media type or range, in lower case and without spaces, such as `application/json;charset=utf-8` or `image/*`. */
export type Content = ReadonlyMap<string, MediaType>;

export interface MediaType {
  /** Empty, so allowing anything, when the document gives none. */
  readonly schema: Schema;
  /** How the fields of a form are written, by field. A field that is missing here is in style `form`, exploded. */
  readonly encoding: ReadonlyMap<string, Encoding>;
  readonly examples: readonly Json[];
}

export interface Encoding extends Serialization {
  readonly contentType: string | undefined;
}

/** Credentials that must all be sent. */
export type SecurityRequirement = readonly Credential[];

export interface Credential {
  /** The document's name for the scheme, which is never on the wire. */
  readonly name: string;
  readonly scheme: SecurityScheme;
  readonly scopes: readonly string[];
}

/** `scheme` of `http` is in lower case. `unknown` stands for a scheme that the document names but does not define. */
export type SecurityScheme =
  | { readonly type: 'apiKey'; readonly in: ParameterPlace; readonly name: string }
  | { readonly type: 'http'; readonly scheme: string }
  | { readonly type: 'oauth2'; readonly flows: readonly OAuthFlow[] }
  | { readonly type: 'openIdConnect'; readonly url: string | undefined }
  | { readonly type: 'mutualTLS' | 'unknown' };

export interface OAuthFlow {
  /** As OpenAPI 3 names it, such as `clientCredentials`. */
  readonly name: string;
  readonly authorizationUrl: string | undefined;
  readonly tokenUrl: string | undefined;
}

export type JsonType = 'null' | 'boolean' | 'integer' | 'number' | 'string' | 'array' | 'object';

/**
 * A schema with the meaning of JSON Schema 2020-12, whatever the document's version. Schemas form a graph that may
 * have cycles, so walk it with a set of those seen. `true` is `{}`, `false` is `{ types: [] }`, `const` is an `enum` of
 * one, `nullable` is the type `null` (or an `anyOf` with it), and a `$ref` with siblings is an `allOf`.
 */
export interface Schema {
  /** The last part of the `$ref` that leads here, such as `Order`. */
  readonly name?: string;
  readonly types?: readonly JsonType[];
  readonly enum?: readonly Json[];
  readonly format?: string;

  readonly minimum?: number;
  readonly maximum?: number;
  readonly exclusiveMinimum?: number;
  readonly exclusiveMaximum?: number;
  readonly multipleOf?: number;

  readonly minLength?: number;
  readonly maxLength?: number;
  readonly pattern?: string;
  readonly contentMediaType?: string;
  readonly contentEncoding?: string;
  readonly contentSchema?: Schema;

  readonly prefixItems?: readonly Schema[];
  readonly items?: Schema;
  readonly unevaluatedItems?: Schema;
  readonly contains?: Schema;
  readonly minContains?: number;
  readonly maxContains?: number;
  readonly minItems?: number;
  readonly maxItems?: number;
  readonly uniqueItems?: boolean;

  readonly properties?: ReadonlyMap<string, Schema>;
  readonly patternProperties?: ReadonlyMap<string, Schema>;
  readonly additionalProperties?: Schema;
  readonly unevaluatedProperties?: Schema;
  readonly propertyNames?: Schema;
  readonly required?: readonly string[];
  readonly dependentRequired?: ReadonlyMap<string, readonly string[]>;
  readonly dependentSchemas?: ReadonlyMap<string, Schema>;
  readonly minProperties?: number;
  readonly maxProperties?: number;

  readonly allOf?: readonly Schema[];
  readonly anyOf?: readonly Schema[];
  readonly oneOf?: readonly Schema[];
  readonly not?: Schema;
  readonly if?: Schema;
  readonly then?: Schema;
  readonly else?: Schema;
  readonly discriminator?: Discriminator;
  readonly xml?: Xml;

  readonly readOnly?: boolean;
  readonly writeOnly?: boolean;
  readonly deprecated?: boolean;
  readonly sunset?: string;
  /** `x-extensible-enum`: the values known today, where others may follow. */
  readonly extensibleEnum?: readonly Json[];
  readonly default?: Json;
  /** From `example` and `examples`. */
  readonly examples?: readonly Json[];
}

/** How a value is written in XML. A prefix is left out, since it only stands for the namespace. */
export interface Xml {
  readonly name: string | undefined;
  readonly namespace: string | undefined;
  readonly attribute: boolean;
  readonly wrapped: boolean;
}

export interface Discriminator {
  readonly propertyName: string;
  /** The stated mapping only. A branch that is not in it is chosen by its `name`. */
  readonly mapping: ReadonlyMap<string, Schema>;
  /** Where the discriminator stands beside no `oneOf` or `anyOf`: the named schemas that extend its holder through `allOf`. */
  readonly heirs?: readonly Schema[];
}
