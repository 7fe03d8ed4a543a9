import { isJsonObject, type Json, type JsonObject } from '../../json.js';
import type { Parameter, ParameterPlace, Serialization, Style } from '../model.js';
import type { Reading } from './operations.js';
import { textOf, type Tree } from './tree.js';

const PLACES = new Map<string | undefined, ParameterPlace>(
  (['path', 'query', 'header', 'cookie'] as const).map((place) => [place, place]),
);
const STYLES: readonly Style[] = ['simple', 'label', 'matrix', 'form', 'spaceDelimited', 'pipeDelimited', 'deepObject'];
const COLLECTION_STYLES = new Map<Json | undefined, Style>([
  ['ssv', 'spaceDelimited'],
  ['pipes', 'pipeDelimited'],
  ['tsv', 'tabDelimited'],
]);

export const placeOf = (node: JsonObject): ParameterPlace | undefined => PLACES.get(textOf(node.in)?.toLowerCase());

/** The parameters of a path item and of its operation, which overrides them. */
export function parameterNodes(scopes: readonly JsonObject[], tree: Tree): JsonObject[] {
  const nodes = new Map<string, JsonObject>();
  for (const scope of scopes) {
    for (const value of tree.list(scope, 'parameters')) {
      const node = tree.follow(value, scope, 'a parameter');
      const [name, place] = [textOf(node.name), placeOf(node) ?? node.in];
      if (place === 'body') nodes.set(place, node);
      else if (name === undefined) tree.refuse(node, 'a parameter must have a "name"');
      else if (place === 'header') nodes.set(`${place} ${name.toLowerCase()}`, node);
      else if (place === 'formData' || placeOf(node)) nodes.set(`${textOf(place) ?? ''} ${name}`, node);
      else tree.refuse(node, `"in" of parameter ${JSON.stringify(name)} must be path, query, header or cookie`);
    }
  }
  return [...nodes.values()];
}

export function readParameters(nodes: readonly JsonObject[], reading: Reading): Parameter[] {
  return nodes.flatMap((node) => {
    const place = placeOf(node);
    if (!place) return [];
    const parameter = reading.parameters.get(node) ?? readParameter(textOf(node.name) ?? '', place, node, reading);
    reading.parameters.set(node, parameter);
    return parameter;
  });
}

export function readParameter(name: string, place: ParameterPlace, node: JsonObject, reading: Reading): Parameter {
  const { tree, schemas } = reading;
  const content = tree.object(node, 'content');
  const [mediaType] = Object.keys(content);
  const holder = mediaType === undefined ? node : tree.object(content, mediaType);
  return {
    name,
    in: place,
    required: place === 'path' || (tree.flag(node, 'required') ?? false),
    // Swagger 2.0 writes the schema's keywords on the parameter itself.
    schema: schemas.read(holder.schema ?? (node.type === undefined ? undefined : node), node),
    mediaType: mediaType === undefined ? undefined : normalMediaType(mediaType),
    ...readSerialization(node, place === 'query' || place === 'cookie' ? 'form' : 'simple', reading),
    allowEmptyValue: tree.flag(node, 'allowEmptyValue') ?? false,
    allowReserved: tree.flag(node, 'allowReserved') ?? false,
    deprecated: tree.flag(node, 'deprecated') ?? false,
    sunset: textOf(node['x-sunset']),
    examples: readExamples(holder, tree),
  };
}

export function readSerialization(node: JsonObject, usual: Style, { tree, isSwagger }: Reading): Serialization {
  if (isSwagger && node.type === 'array') {
    return { style: COLLECTION_STYLES.get(node.collectionFormat) ?? usual, explode: node.collectionFormat === 'multi' };
  }
  const style = STYLES.find((known) => known === node.style) ?? usual;
  if (node.style != null && node.style !== style) tree.warn(node, `style ${JSON.stringify(node.style)} is not known`);
  return { style, explode: tree.flag(node, 'explode') ?? (style === 'form' || style === 'deepObject') };
}

/** An example changes no meaning, so one that cannot be found is only a warning. */
export function readExamples(node: JsonObject, tree: Tree): Json[] {
  const single = node.example ?? node['x-example'];
  const examples = single === undefined ? [] : [single];
  for (const entry of isJsonObject(node.examples) ? Object.values(node.examples) : []) {
    if (!isJsonObject(entry)) continue;
    const example = typeof entry.$ref === 'string' ? tree.find(entry.$ref) : entry;
    if (example === undefined) tree.warn(entry, `the example's $ref ${JSON.stringify(entry.$ref)} points at nothing`);
    if (isJsonObject(example) && example.value !== undefined) examples.push(example.value);
  }
  return examples;
}

export const normalMediaType = (mediaType: string): string => mediaType.toLowerCase().replace(/\s+/g, '');
