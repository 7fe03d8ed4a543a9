import { isJsonObject, type JsonObject } from '../../json.js';
import type { Content, Encoding, MediaType, RequestBody, Response, Schema } from '../model.js';
import type { Reading } from './operations.js';
import { normalMediaType, readExamples, readParameter, readSerialization } from './parameters.js';
import { textOf, textsOf, withoutExtensions, type Tree } from './tree.js';

const NO_ENCODING: ReadonlyMap<string, Encoding> = new Map();
const NO_TYPES: readonly string[] = [];
const [URL_ENCODED, MULTIPART] = ['application/x-www-form-urlencoded', 'multipart/form-data'];

export function readRequestBody(
  operation: JsonObject,
  parameters: readonly JsonObject[],
  reading: Reading,
): RequestBody | undefined {
  const { tree, schemas } = reading;
  if (operation.requestBody != null) {
    const node = tree.follow(operation.requestBody, operation, '"requestBody"');
    return { required: tree.flag(node, 'required') ?? false, content: readContent(node, reading) };
  }
  const body = parameters.find((node) => node.in === 'body');
  if (body) {
    const media = { schema: schemas.read(body.schema, body), encoding: NO_ENCODING, examples: [] };
    const content = new Map(swaggerMediaTypes(operation, 'consumes', tree).map((type) => [type, media]));
    return { required: tree.flag(body, 'required') ?? false, content };
  }
  const fields = parameters.filter((node) => node.in === 'formData');
  return fields.length > 0 ? readForm(operation, fields, reading) : undefined;
}

/** Swagger 2.0's `formData` parameters are the properties of one body. */
function readForm(operation: JsonObject, fields: readonly JsonObject[], reading: Reading): RequestBody {
  const { tree, schemas } = reading;
  const nameOf = (field: JsonObject): string => textOf(field.name) ?? '';
  const required = fields.filter((field) => tree.flag(field, 'required')).map(nameOf);
  const properties = new Map(fields.map((field) => [nameOf(field), schemas.read(field.schema ?? field, field)]));
  const schema: Schema = { types: ['object'], properties, required };
  const encoding = new Map(
    fields.map((field) => [nameOf(field), { ...readSerialization(field, 'form', reading), contentType: undefined }]),
  );
  const stated = swaggerMediaTypes(operation, 'consumes', tree).filter(
    (type) => type.startsWith(URL_ENCODED) || type.startsWith(MULTIPART),
  );
  const usual = fields.some((field) => field.type === 'file') ? MULTIPART : URL_ENCODED;
  const content = new Map(
    (stated.length > 0 ? stated : [usual]).map((type) => [type, { schema, encoding, examples: [] }]),
  );
  return { required: required.length > 0, content };
}

export function readResponses(operation: JsonObject, reading: Reading): Map<string, Response> {
  const { tree } = reading;
  const responses = new Map<string, Response>();
  const stated = tree.follow(operation.responses, operation, '"responses"');
  for (const [status, value] of withoutExtensions(stated)) {
    if (!/^([1-5](\d\d|xx)|default)$/i.test(status)) tree.warn(stated, `${JSON.stringify(status)} is not a status`);
    const node = typeof value === 'string' ? {} : tree.follow(value, stated, `response ${JSON.stringify(status)}`);
    const headers = tree.object(node, 'headers');
    responses.set(status.toLowerCase().replace('xx', 'XX'), {
      headers: Object.entries(headers).map(([name, header]) =>
        readParameter(name, 'header', tree.follow(header, headers, `header ${JSON.stringify(name)}`), reading),
      ),
      content: node.schema == null ? readContent(node, reading) : readSwaggerContent(node, operation, reading),
    });
  }
  return responses;
}

function readSwaggerContent(response: JsonObject, operation: JsonObject, { tree, schemas }: Reading): Content {
  const schema = schemas.read(response.schema, response);
  const examples = Object.entries(isJsonObject(response.examples) ? response.examples : {});
  return new Map(
    swaggerMediaTypes(operation, 'produces', tree).map((type) => {
      const own = examples.filter(([key]) => normalMediaType(key) === type).map(([, example]) => example ?? null);
      return [type, { schema, encoding: NO_ENCODING, examples: own }];
    }),
  );
}

export function statedMediaTypes(operation: JsonObject, key: 'consumes' | 'produces', tree: Tree): readonly string[] {
  const stated = operation[key] ?? tree.root[key];
  return stated == null ? NO_TYPES : textsOf([stated].flat()).map(normalMediaType);
}

function swaggerMediaTypes(operation: JsonObject, key: 'consumes' | 'produces', tree: Tree): readonly string[] {
  const stated = statedMediaTypes(operation, key, tree);
  return stated.length > 0 ? stated : ['application/json'];
}

function readContent(holder: JsonObject, reading: Reading): Content {
  const { tree, schemas } = reading;
  const stated = tree.follow(tree.object(holder, 'content'), holder, '"content"');
  const content = new Map<string, MediaType>();
  for (const [type, value] of Object.entries(stated)) {
    const node = tree.follow(value, stated, `media type ${JSON.stringify(type)}`);
    content.set(normalMediaType(type), {
      schema: schemas.read(node.schema, node),
      encoding: node.encoding == null ? NO_ENCODING : readEncoding(tree.object(node, 'encoding'), reading),
      examples: readExamples(node, tree),
    });
  }
  return content;
}

function readEncoding(fields: JsonObject, reading: Reading): Map<string, Encoding> {
  return new Map(
    Object.keys(fields).map((name) => {
      const node = reading.tree.object(fields, name);
      return [name, { ...readSerialization(node, 'form', reading), contentType: textOf(node.contentType) }];
    }),
  );
}
