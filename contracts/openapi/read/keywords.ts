import { canonicalJson, isJsonObject, type Json, type JsonObject } from '../../json.js';
import type { Discriminator, JsonType, Schema, Xml } from '../model.js';
import { escapeToken } from './pointer.js';
import type { SchemaReader } from './schemas.js';
import { textOf, textsOf, type Tree } from './tree.js';

export type Draft = { -readonly [Key in keyof Schema]: Schema[Key] };

const TYPES: readonly JsonType[] = ['null', 'boolean', 'integer', 'number', 'string', 'array', 'object'];
const TYPE_LISTS = new Map<Json, readonly JsonType[]>(TYPES.map((type) => [type, [type]]));

/** Copies the keywords of any dialect into `schema`, spelled as in JSON Schema 2020-12. */
export function readKeywords(node: JsonObject, schema: Draft, reader: SchemaReader): void {
  const { tree } = reader;
  for (const key in node) {
    const value = node[key];
    if (value === undefined || (value === null && key !== 'default' && key !== 'const')) continue;
    // prettier-ignore
    switch (key) {
      case 'type':
        schema.types = TYPE_LISTS.get(value) ?? readTypes(node, value, tree);
        break;
      case 'minimum': case 'maximum': case 'multipleOf': case 'minLength': case 'maxLength': case 'minItems':
      case 'maxItems': case 'minContains': case 'maxContains': case 'minProperties': case 'maxProperties':
        schema[key] = tree.number(node, key);
        break;
      case 'exclusiveMinimum': case 'exclusiveMaximum':
        if (typeof value !== 'boolean') schema[key] = tree.number(node, key);
        break;
      case 'format': case 'pattern': case 'contentMediaType': case 'contentEncoding':
        schema[key] = textOf(value) ?? tree.refuse(node, `"${key}" must be text`);
        break;
      case 'uniqueItems': case 'readOnly': case 'writeOnly': case 'deprecated':
        if (tree.flag(node, key)) schema[key] = true;
        break;
      case 'additionalProperties': case 'unevaluatedProperties': case 'unevaluatedItems': case 'propertyNames':
      case 'contains': case 'contentSchema': case 'not': case 'if': case 'then': case 'else':
        schema[key] = reader.read(value, node);
        break;
      case 'allOf': case 'anyOf': case 'oneOf': case 'prefixItems':
        if (tree.list(node, key).length > 0) schema[key] = tree.list(node, key).map((item) => reader.read(item, node));
        break;
      case 'properties': case 'patternProperties': case 'dependentSchemas':
        schema[key] = readSchemaMap(tree.object(node, key), reader);
        break;
      case 'items':
        readItems(node, value, schema, reader);
        break;
      case 'required':
        if (Array.isArray(value)) schema.required = textsOf(value);
        else if (node.in === undefined) tree.warn(node, '"required" in a schema must be a list of names, and is ignored');
        break;
      case 'dependentRequired': case 'dependencies':
        readDependencies(tree.object(node, key), schema, reader);
        break;
      case 'enum': case 'const':
        schema.enum = readEnum(node, tree);
        break;
      case 'discriminator':
        schema.discriminator = readDiscriminator(node, value, reader);
        break;
      case 'xml':
        if (isJsonObject(value)) schema.xml = readXml(value);
        break;
      case 'default':
        schema.default = value;
        break;
      case 'example': case 'examples':
        schema.examples = joined(schema.examples, key === 'examples' && Array.isArray(value) ? value : [value]);
        break;
      case 'x-extensible-enum':
        if (Array.isArray(value)) schema.extensibleEnum = value;
        break;
      case 'x-sunset':
        schema.sunset = textOf(value);
        break;
      default:
    }
  }
  // OpenAPI 3.1 writes a file as its media type alone.
  if (node.type === undefined && schema.contentMediaType?.includes('json') === false)
    schema.types = TYPE_LISTS.get('string');
  if (node.type === 'file') schema.format = 'binary';
  if (node.exclusiveMinimum === true) [schema.exclusiveMinimum, schema.minimum] = [schema.minimum, undefined];
  if (node.exclusiveMaximum === true) [schema.exclusiveMaximum, schema.maximum] = [schema.maximum, undefined];
}

const joined = (first: readonly Json[] | undefined, more: readonly Json[]): readonly Json[] =>
  first ? [...first, ...more] : more;

function readTypes(node: JsonObject, value: Json, tree: Tree): readonly JsonType[] | undefined {
  const names = [value]
    .flat()
    .map((name) => (name === 'file' ? 'string' : (textOf(name ?? 'null')?.toLowerCase() ?? '')));
  const types = TYPES.filter((type) => names.includes(type));
  if (types.length === new Set(names).size) return types;
  tree.warn(node, `type ${JSON.stringify(value)} is not a JSON Schema type, so any value is allowed`);
  return undefined;
}

function readSchemaMap(members: JsonObject, reader: SchemaReader): Map<string, Schema> {
  const schemas = new Map<string, Schema>();
  for (const name in members) {
    const member = members[name];
    if (name === '$ref' && typeof member === 'string')
      reader.tree.refuse(members, '$ref cannot stand for a list of properties');
    if (member == null || typeof member === 'boolean' || isJsonObject(member))
      schemas.set(name, reader.read(member, members));
    else reader.tree.warn(members, `${JSON.stringify(name)} is not a schema, and is ignored`);
  }
  return schemas;
}

/** Before 2020-12, a list of `items` was a tuple. */
function readItems(node: JsonObject, value: Json, schema: Draft, reader: SchemaReader): void {
  if (Array.isArray(value)) schema.prefixItems = value.map((item) => reader.read(item, node));
  const rest = Array.isArray(value) ? node.additionalItems : value;
  if (rest !== undefined) schema.items = reader.read(rest, node);
}

function readDependencies(members: JsonObject, schema: Draft, reader: SchemaReader): void {
  const [required, schemas] = [new Map(schema.dependentRequired), new Map(schema.dependentSchemas)];
  for (const [name, member] of Object.entries(members)) {
    if (Array.isArray(member)) required.set(name, textsOf(member));
    else schemas.set(name, reader.read(member, members));
  }
  if (required.size > 0) schema.dependentRequired = required;
  if (schemas.size > 0) schema.dependentSchemas = schemas;
}

function readEnum(node: JsonObject, tree: Tree): readonly Json[] | undefined {
  const listed = tree.list(node, 'enum');
  const only = node.const;
  if (only === undefined) return listed.length > 0 ? listed : undefined;
  return listed.length === 0 || listed.some((value) => canonicalJson(value) === canonicalJson(only)) ? [only] : [];
}

function readXml({ name, namespace, attribute, wrapped }: JsonObject): Xml {
  return { name: textOf(name), namespace: textOf(namespace), attribute: attribute === true, wrapped: wrapped === true };
}

function readDiscriminator(node: JsonObject, value: Json, reader: SchemaReader): Discriminator | undefined {
  const { tree } = reader;
  const propertyName = textOf(isJsonObject(value) ? value.propertyName : value);
  if (propertyName === undefined) {
    tree.warn(node, 'the discriminator has no "propertyName", and is ignored');
    return undefined;
  }
  const mapping = new Map<string, Schema>();
  for (const [tag, target] of Object.entries(isJsonObject(value) ? tree.object(value, 'mapping') : {})) {
    const name = textOf(target) ?? '';
    const $ref = name.includes('#') ? name : `#/components/schemas/${escapeToken(name)}`;
    if (tree.find($ref) === undefined) tree.warn(node, `the discriminator maps ${JSON.stringify(tag)} to nothing`);
    else mapping.set(tag, reader.read({ $ref }, node));
  }
  return { propertyName, mapping };
}
