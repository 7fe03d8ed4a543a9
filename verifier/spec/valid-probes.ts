import type { Json } from '../../contracts/json.js';
import { fits } from '../../contracts/openapi/check/values.js';
import type { MediaType, Operation, Parameter } from '../../contracts/openapi/model.js';
import { sampleOf } from '../../contracts/openapi/samples/sample.js';
import { parseMediaType } from '../../contracts/pact/media-type.js';
import type { KnownResources } from './known-resources.js';
import type { Draft, Probe } from './model.js';

const MOST_EXAMPLES = 3;

/** These are said by the security schemes and the media types (OpenAPI 3.1, "Parameter Object"). */
export const isOwnParameter = ({ name, in: place }: Parameter): boolean =>
  place !== 'header' || !/^(accept|content-type|authorization)$/i.test(name);

export const nameOf = (parameter: Parameter): string => `the ${parameter.in} parameter "${parameter.name}"`;

/**
 * Requests that the document allows: the plainest, and then one for each optional parameter, further body and further
 * type of reply. Optional parameters go one at a time, since a document cannot say which exclude each other.
 */
export function validProbes(operation: Operation, known: KnownResources): Probe[] {
  const parameters = operation.parameters.filter(isOwnParameter);
  const valueOf = (parameter: Parameter): Json => {
    const { examples, schema } = parameter;
    const { created, listed } = known.valuesFor(operation, parameter);
    const candidates = [...created, ...examples, ...(schema.examples ?? []), ...listed];
    return sampleOf(schema, { direction: 'request', seed: parameter.name, examples: candidates }).value;
  };
  const values = new Map(parameters.filter(({ required }) => required).map((each) => [each, valueOf(each)]));
  const [body, ...otherBodies] = bodiesOf(operation);
  const [accept, ...otherTypes] = successTypesOf(operation);
  const plainest: Draft = { values, body, accept };
  return [
    { label: 'a valid request', draft: plainest },
    ...parameters
      .filter(({ required }) => !required)
      .map((each) => ({
        label: `with ${nameOf(each)}`,
        draft: { ...plainest, values: new Map([...values, [each, valueOf(each)]]) },
      })),
    ...otherBodies.map((other, at) => ({
      label: `with body ${at + 2} (${other.mediaType})`,
      draft: { ...plainest, body: other },
    })),
    ...otherTypes.map((type) => ({ label: `accepting ${type}`, draft: { ...plainest, accept: type } })),
  ];
}

const isJson = (type: string): boolean => parseMediaType(type).format === 'json';
const jsonFirst = (a: string, b: string): number => Number(isJson(b)) - Number(isJson(a));

function bodiesOf({ requestBody }: Operation): NonNullable<Draft['body']>[] {
  const valuesOf = ({ schema, examples }: MediaType): Json[] => {
    const given = [...examples, ...(schema.examples ?? [])].filter((value) => fits(schema, value));
    return given.length > 0
      ? given.slice(0, MOST_EXAMPLES)
      : [sampleOf(schema, { direction: 'request', seed: 'body' }).value];
  };
  return [...(requestBody?.content ?? [])]
    .sort(([a], [b]) => jsonFirst(a, b))
    .flatMap(([mediaType, media]) => valuesOf(media).map((value) => ({ mediaType, value })));
}

function successTypesOf({ responses }: Operation): string[] {
  const types = [...responses].flatMap(([status, { content }]) => (status.startsWith('2') ? [...content.keys()] : []));
  return [...new Set(types)].sort(jsonFirst);
}
