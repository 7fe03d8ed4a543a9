import { isJsonObject, type Json, type JsonObject } from '../../json.js';
import type { Schema } from '../model.js';
import { linkHeirs } from './heirs.js';
import { readKeywords, type Draft } from './keywords.js';
import { tokensOf } from './pointer.js';
import type { Tree } from './tree.js';

export const ANYTHING: Schema = Object.freeze({});
export const NOTHING: Schema = Object.freeze({ types: [] });
const NULL: Schema = { types: ['null'] };

/** Before 3.1 the siblings of a `$ref` are void, but authors who write these mean them. */
const MEANT_SIBLINGS = ['nullable', 'x-nullable', 'readOnly', 'writeOnly', 'deprecated'];
const PROSE = new Set(['$ref', '$dynamicRef', '$comment', 'description', 'summary', 'title']);

/**
 * Reads each schema once, however often it is referred to. `read` hands out the object at once and `finish` fills it
 * in, so that cycles and long chains of references need no recursion.
 */
export class SchemaReader {
  private readonly known = new Map<JsonObject, Draft>();

  constructor(
    readonly tree: Tree,
    private readonly hasRefSiblings: boolean,
  ) {}

  read(value: Json | undefined, parent: JsonObject): Schema {
    let node = value;
    let lastRef: string | undefined;
    let followed: Set<JsonObject> | undefined;
    while (isJsonObject(node)) {
      const ref = refIn(node);
      if (ref === undefined || this.hasSiblings(node)) return this.draftOf(node, lastRef);
      if (followed?.has(node)) this.tree.refuse(node, `$ref ${JSON.stringify(ref)} leads back to itself`);
      if (lastRef !== undefined) (followed ??= new Set()).add(node);
      lastRef = ref;
      node = this.tree.target(node, ref);
    }
    if (node === false) return NOTHING;
    if (node === true || node == null) return ANYTHING;
    return this.tree.refuse(parent, `a schema must be an object, not ${JSON.stringify(node).slice(0, 40)}`);
  }

  /** `named` are the document's own schemas, which are read even if nothing refers to them. */
  finish(named: JsonObject): void {
    const schemas = Object.entries(named).map(([name, node]) => {
      const schema = this.read(node, this.tree.root);
      const draft = isJsonObject(node) ? this.known.get(node) : undefined;
      if (draft) draft.name ??= name;
      return schema;
    });
    // Filling one in may add more, and a Map's iteration reaches those too.
    this.known.forEach((draft, node) => this.fill(node, draft));
    linkHeirs(schemas);
  }

  private draftOf(node: JsonObject, ref: string | undefined): Draft {
    let draft = this.known.get(node);
    if (!draft) {
      draft = {};
      this.known.set(node, draft);
    }
    if (ref !== undefined) draft.name ??= tokensOf(ref).at(-1);
    return draft;
  }

  private hasSiblings(node: JsonObject): boolean {
    for (const key in node) if (this.hasRefSiblings ? !PROSE.has(key) : MEANT_SIBLINGS.includes(key)) return true;
    return false;
  }

  private fill(node: JsonObject, draft: Draft): void {
    const ref = refIn(node);
    const stated =
      ref === undefined || this.hasRefSiblings
        ? node
        : Object.fromEntries(MEANT_SIBLINGS.map((key) => [key, node[key]]));
    const isNullable = this.tree.flag(node, 'nullable') ?? this.tree.flag(node, 'x-nullable') ?? addsNull(stated.allOf);
    // `nullable` beside `allOf` is how 3.0 documents say "this or null", though to the letter it has no effect there.
    const isOrNull = isNullable && (ref ?? node.allOf ?? node.anyOf ?? node.oneOf) !== undefined;
    const body: Draft = isOrNull ? {} : draft;
    readKeywords(stated, body, this);
    if (ref !== undefined) {
      this.tree.target(node, ref);
      body.allOf = [this.read({ $ref: ref }, node), ...(body.allOf ?? [])];
    }
    if (isOrNull) {
      const { readOnly, writeOnly, deprecated, sunset } = body;
      Object.assign(draft, { anyOf: [body, NULL], readOnly, writeOnly, deprecated, sunset });
    } else if (isNullable && draft.types && !draft.types.includes('null')) {
      draft.types = [...draft.types, 'null'];
    }
  }
}

/** `allOf: [{ $ref: … }, { nullable: true }]` is another way in which authors say "this or null". */
const addsNull = (allOf: Json | undefined): boolean =>
  Array.isArray(allOf) &&
  allOf.some(
    (member) =>
      isJsonObject(member) &&
      (member.nullable ?? member['x-nullable']) === true &&
      (member.type ?? member.$ref ?? member.properties) === undefined,
  );

function refIn(node: JsonObject): string | undefined {
  const ref = node.$ref ?? node.$dynamicRef;
  return typeof ref === 'string' ? ref : undefined;
}
