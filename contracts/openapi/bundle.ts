import { basename, dirname, extname, isAbsolute, join, normalize } from 'node:path';
import { InputError } from '../input-error.js';
import { isJsonObject, type Json, type JsonObject } from '../json.js';
import { MAX_NESTING } from '../read-json.js';
import { parseDocument } from './read/parse.js';
import { decodeUri, escapeToken, objectsIn, tokensOf, valueAt } from './read/pointer.js';

const PARTS = 'x-bundled';
/** Their values are data, in which `$ref` is an ordinary key. */
const DATA = new Set(['example', 'default', 'enum', 'const', 'value']);
/** Their keys are names, which may look like keywords. */
const NAMED = /^(properties|patternProperties|schemas|definitions|\$defs|responses|parameters|headers|examples)$/;
/** Maps where OpenAPI allows no `$ref`, but where documents that are split over files often have one. */
const SPLICED =
  /^#\/(paths|webhooks|info|tags|servers|definitions|parameters|responses|securityDefinitions|components(\/[^/]+)?)$|\/properties$/;
/** A `$ref` whose value does not plainly start with `#`, and is not an object, as that of SCIM's field `$ref` is. */
const MAYBE_EXTERNAL = /\$ref["']?\s*:(?!\s*(?:["']#|\{|\n *[\w-]+:\s))/;

/**
 * Makes one JSON document of one that is split over local files. Each part that is referred to is copied once, under
 * `x-bundled`, so cycles stay references. A document that stands alone comes back as it is.
 */
export function bundleOpenApi(entryPath: string, readFile: (path: string) => string): string {
  const text = readFile(entryPath);
  if (!MAYBE_EXTERNAL.test(text)) return text;
  const root = parseDocument(text, entryPath).value;
  return (isJsonObject(root) ? new Bundle(normalize(entryPath), root, readFile).write() : undefined) ?? text;
}

interface Part {
  readonly file: string;
  readonly fragment: string;
  readonly value: Json;
}

class Bundle {
  private readonly files = new Map<string, Json>();
  private readonly parts = new Map<string, Part & { number: number; name: string }>();
  private readonly ids: Set<Json | undefined>;
  private isSplit = false;

  constructor(
    private readonly entry: string,
    private readonly root: JsonObject,
    private readonly readFile: (path: string) => string,
  ) {
    this.files.set(entry, root);
    this.ids = new Set([...objectsIn(root)].map(([object]) => object.$id));
  }

  write(): string | undefined {
    const document = this.copy(this.root, this.entry, '#', 0);
    const parts: JsonObject[] = [];
    // Copying a part may add more, and a Map's iterator reaches those too.
    for (const { file, fragment, value, name } of this.parts.values()) {
      parts.push({ [name]: this.copy(value, file, `${file}#${fragment}`, 0) });
    }
    if (!this.isSplit || !isJsonObject(document)) return undefined;
    return JSON.stringify({ ...document, [this.partsKey()]: parts });
  }

  private partsKey(): string {
    let key = PARTS;
    while (key in this.root) key += '-more';
    return key;
  }

  private copy(value: Json, file: string, place: string, depth: number, hasNames = false): Json {
    if (depth > MAX_NESTING) throw new InputError(`${file} has a $ref that leads back to itself, at ${place}.`);
    if (Array.isArray(value)) return value.map((item, index) => this.copy(item, file, `${place}/${index}`, depth + 1));
    if (!isJsonObject(value)) return value;
    const { $ref, ...siblings } = value;
    if (typeof $ref === 'string' && SPLICED.test(place) && (hasNames || !place.endsWith('/properties'))) {
      const part = this.find($ref, file, place);
      const spliced = this.copy(part.value, part.file, place, depth + 1, hasNames);
      const own = this.copy(siblings, file, place, depth + 1, hasNames);
      return isJsonObject(spliced) && isJsonObject(own) ? { ...spliced, ...own } : spliced;
    }
    const members = Object.entries(value).map(([key, member = null]): [string, Json] => {
      if (typeof member === 'string' && (key === '$ref' || isMappedFile(place, member))) {
        return [key, this.relink(member, file, place)];
      }
      const isData =
        DATA.has(key) || (key === 'examples' && Array.isArray(member)) || /^x-(?!webhooks$|bundled)/.test(key);
      if (isData && !hasNames) return [key, member];
      return [key, this.copy(member, file, `${place}/${escapeToken(key)}`, depth + 1, !hasNames && NAMED.test(key))];
    });
    return Object.fromEntries(members);
  }

  private relink(ref: string, file: string, place: string): string {
    if (file === this.entry && (ref.startsWith('#') || this.ids.has(ref.split('#')[0]))) return ref;
    const found = this.find(ref, file, place);
    if (found.file === this.entry) return `#${found.fragment}`;
    const key = `${found.file}#${found.fragment}`;
    // The last token of a reference names its schema, which a discriminator relies on.
    const name = tokensOf(found.fragment).at(-1) ?? basename(found.file, extname(found.file));
    const part = this.parts.get(key) ?? { ...found, number: this.parts.size, name };
    this.parts.set(key, part);
    return `#/${this.partsKey()}/${part.number}/${encodeURIComponent(escapeToken(name))}`;
  }

  private find(ref: string, from: string, place: string): Part {
    const refuse = (fault: string, advice: string): never => {
      throw new InputError(
        `${from}: $ref ${JSON.stringify(ref)} ${fault}, at ${place.slice(place.indexOf('#'))}. ${advice}`,
      );
    };
    if (/^([a-z][a-z\d+.-]+:|[/\\]{2})/i.test(ref)) {
      refuse('is a URL, and URLs are never fetched', 'Save the file beside the document and refer to it by its path.');
    }
    const [target = '', fragment = ''] = ref.split('#');
    const path = decodeUri(target);
    const file = path === '' ? from : isAbsolute(path) ? normalize(path) : join(dirname(from), path);
    this.isSplit ||= path !== '';
    let content = this.files.get(file);
    if (content === undefined) {
      try {
        content = parseDocument(this.readFile(file), file).value;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return refuse('cannot be followed', error.message);
      }
      this.files.set(file, content);
    }
    return {
      file,
      fragment,
      value: valueAt(content, fragment) ?? refuse('points at nothing', 'Define it, or correct the $ref.'),
    };
  }
}

/** A discriminator maps to a schema's name or to a reference. */
const isMappedFile = (place: string, target: string): boolean =>
  place.endsWith('/discriminator/mapping') && /[#/]|\.(ya?ml|json)$/i.test(target);
