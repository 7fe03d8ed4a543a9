import { isJsonObject } from '../../json.js';
import { writeQuery } from '../fields.js';
import { parseForm } from '../forms.js';
import { parseMediaType } from '../media-type.js';
import type { Body, Fields, Generator, PactMessage, PactRequest, PactResponse, Part } from '../model.js';
import { textOf } from '../reading/parts.js';
import { contentTypeFor } from '../wire.js';
import { generateInJson, type Generate } from './json.js';
import { generateValue, type GeneratorContext } from './values.js';
import { generateInXml } from './xml.js';

export type { GeneratorContext };

/** The request to send: the pact's, with its generators applied. */
export function generateRequest(request: PactRequest, context: GeneratorContext): PactRequest {
  const { generators } = request;
  const generate = generatorIn(context);
  const query = generateInFields(request.query, generators.query, generate);
  return {
    ...request,
    path: textOf(generateInJson(request.path, generators.path, generate)),
    query,
    queryText: query === request.query ? request.queryText : writeQuery(query),
    headers: generateInFields(request.headers, generators.headers, generate, (name) => name.toLowerCase()),
    body: generateInBody(request, generate),
  };
}

/** The response for a stub to give. */
export function generateResponse(response: PactResponse, context: GeneratorContext): PactResponse {
  const { generators } = response;
  const generate = generatorIn(context);
  const status = Number(textOf(generateInJson(response.status, generators.status, generate)));
  return {
    ...response,
    status: Number.isInteger(status) ? status : response.status,
    headers: generateInFields(response.headers, generators.headers, generate, (name) => name.toLowerCase()),
    body: generateInBody(response, generate),
  };
}

export function generateMessage(message: PactMessage, context: GeneratorContext): PactMessage {
  const generate = generatorIn(context);
  const metadata = generateInJson(message.metadata, message.generators.metadata, generate);
  return {
    ...message,
    metadata: isJsonObject(metadata) ? metadata : message.metadata,
    body: generateInBody(message, generate),
  };
}

/**
 * Drops all generators but those that read a provider state. That is how to prepare a part that is expected rather than
 * sent: the other side knows the state's values, and cannot know a random one.
 */
export function withStateGeneratorsOnly<T extends Part>(part: T): T {
  const only = (list: readonly Generator[]): Generator[] =>
    list.filter(({ definition }) => definition.type === 'ProviderState');
  const { body, headers, query, path, status, metadata } = part.generators;
  return {
    ...part,
    generators: {
      ...{ body: only(body), headers: only(headers), query: only(query) },
      ...{ path: only(path), status: only(status), metadata: only(metadata) },
    },
  };
}

const generatorIn =
  (context: GeneratorContext): Generate =>
  (definition, example) =>
    generateValue(definition, example, context);

/** A generator for a name that the example lacks adds it. */
function generateInFields(
  fields: Fields,
  generators: readonly Generator[],
  generate: Generate,
  fold = (name: string): string => name,
): Fields {
  if (generators.length === 0) return fields;
  const result = new Map(fields);
  for (const {
    selector: [step, index = null],
    definition,
  } of generators) {
    const found = [...result.keys()].filter((name) => step === null || fold(name) === fold(String(step)));
    for (const name of found.length === 0 && step != null ? [String(step)] : found) {
      const examples = result.get(name) ?? [''];
      const values = examples.map((example, at) =>
        index === null || index === at ? generate(definition, example) : undefined,
      );
      if (values.every((value) => value === undefined)) continue;
      result.set(
        name,
        values.flatMap((value, at) => [value ?? examples[at] ?? ''].flat().map(textOf)),
      );
    }
  }
  return result;
}

function generateInBody({ body, generators: { body: generators } }: Part, generate: Generate): Body | undefined {
  if (!body || generators.length === 0) return body;
  if (body.kind === 'json') return { ...body, value: generateInJson(body.value, generators, generate) };
  if (body.kind !== 'text') return body;
  const { format } = parseMediaType(contentTypeFor(body));
  if (format === 'xml') return { ...body, text: generateInXml(body.text, generators, generate) };
  if (format !== 'form') return { ...body, text: textOf(generateInJson(body.text, generators, generate)) };
  return { ...body, text: writeQuery(generateInFields(parseForm(body.text, body.contentType), generators, generate)) };
}
