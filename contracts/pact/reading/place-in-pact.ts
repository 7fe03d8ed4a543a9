import { InputError } from '../../input-error.js';
import { isJsonObject, type Json, type JsonObject } from '../../json.js';

/** Where a value stands in a document, for errors. */
export class PlaceInPact {
  constructor(
    readonly source: string,
    private readonly path = '',
  ) {}

  at(step: string | number): PlaceInPact {
    const path = typeof step === 'number' ? `${this.path}[${step}]` : `${this.path}${this.path && '.'}${step}`;
    return new PlaceInPact(this.source, path);
  }

  refuse(demand: string): never {
    throw new InputError(
      `${this.source} is not a valid pact: ${this.path || 'the document'} ${demand}. ` +
        `Run the consumer's tests to write it again.`,
    );
  }

  object(value: Json | undefined): JsonObject {
    return isJsonObject(value) ? value : this.refuse(value === undefined ? 'is missing' : 'must be an object');
  }

  optionalObject(parent: JsonObject, key: string): JsonObject | undefined {
    const value = parent[key] ?? undefined;
    return value === undefined || isJsonObject(value) ? value : this.at(key).refuse('must be an object');
  }

  optionalText(parent: JsonObject, key: string): string | undefined {
    const value = parent[key] ?? undefined;
    return value === undefined || typeof value === 'string' ? value : this.at(key).refuse('must be a string');
  }

  optionalList(parent: JsonObject, key: string): Json[] | undefined {
    const value = parent[key] ?? undefined;
    return value === undefined || Array.isArray(value) ? value : this.at(key).refuse('must be an array');
  }
}
