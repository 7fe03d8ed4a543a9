import { unescape } from 'node:querystring';
import type { Json } from '../../json.js';
import { fieldsFrom, headerValues } from '../../pact/fields.js';
import { parseMediaType } from '../../pact/media-type.js';
import type { Fields } from '../../pact/model.js';
import { embeddedJson } from '../../pact/reading/body.js';
import type { Parameter } from '../model.js';
import { deprecation, fault, shown, undeclared, type Finding, type HttpRequest } from './finding.js';
import type { Route } from './router.js';
import { propertyNamesOf, typesOf } from './shape.js';
import { isStandardHeader } from './standard-headers.js';
import { fromFields, fromText, splitPair } from './styles.js';
import { checkValue, type ValueContext } from './values.js';

export function checkPathParameters({ operation, pathValues }: Route): Finding[] {
  return operation.parameters.flatMap((parameter) => {
    const text = parameter.in === 'path' ? pathValues.get(parameter.name) : undefined;
    return text === undefined ? [] : checkText(parameter, text, contextOf(parameter));
  });
}

export function checkParameters(route: Route, { query, headers }: HttpRequest): Finding[] {
  const { parameters, security } = route.operation;
  const taken = new Set(
    security.flat().flatMap(({ scheme }) => (scheme.type === 'apiKey' ? keyOf(scheme.in, scheme.name) : [])),
  );
  const findings = parameters.flatMap((parameter): Finding[] => {
    const { name, schema } = parameter;
    const context = contextOf(parameter);
    taken.add(keyOf(parameter.in, name));
    // Content negotiation speaks for these two (OpenAPI 3.1, "Parameter Object").
    if (parameter.in === 'path' || /^header (accept|content-type)$/.test(keyOf(parameter.in, name))) return [];
    if (parameter.in === 'header' || parameter.mediaType !== undefined) {
      const texts = parameter.in === 'header' ? headerValues(headers, name) : fieldsFor(parameter).get(name);
      return texts ? checkText(parameter, texts.join(', '), context) : absent(parameter, context.path);
    }
    const fields = fieldsFor(parameter);
    const how =
      parameter.in === 'cookie' && fields.get(name)?.length === 1 ? { ...parameter, explode: false } : parameter;
    const sent = fromFields(name, fields, how, schema);
    if (!sent) return isFreeForm(parameter) && fields.size > 0 ? [] : absent(parameter, context.path);
    for (const each of sent.names) taken.add(keyOf(parameter.in, each));
    return parameter.allowEmptyValue && fields.get(name)?.join('') === ''
      ? []
      : checkSent(parameter, sent.value, context);
  });
  const extra = (place: string, names: Iterable<string>): Finding[] =>
    [...names].filter((name) => !taken.has(keyOf(place, name))).map((name) => undeclared(`request.${place}.${name}`));
  return [
    ...checkPathParameters(route),
    ...findings,
    ...(parameters.some(isFreeForm) ? [] : extra('query', query.keys())),
    ...extra(
      'header',
      [...headers.keys()].filter((name) => !isStandardHeader(name)),
    ),
  ];

  function fieldsFor(parameter: Parameter): Fields {
    return parameter.in === 'cookie' ? cookiesIn(headers) : query;
  }
}

/** Checks a parameter or a response header whose whole value is one text. */
export function checkText(parameter: Parameter, text: string, context: ValueContext): Finding[] {
  const { name, mediaType, schema, style } = parameter;
  const decode = (piece: string): string => (parameter.in === 'path' ? unescape(piece) : piece.trim());
  if (mediaType === undefined) {
    const value = fromText(name, text, parameter, schema, decode);
    if (value !== undefined) return checkSent(parameter, value, context);
    return [fault(context.rule, context.path, `is ${shown(text)}, which is not in the style "${style}"`)];
  }
  const value = parseMediaType(mediaType).format === 'json' ? embeddedJson(decode(text)) : decode(text);
  if (value !== undefined) return checkSent(parameter, value, context);
  return [fault(context.rule, context.path, `is ${shown(text)}, which is not JSON`)];
}

export function cookiesIn(headers: Fields): Fields {
  const pairs = (headerValues(headers, 'cookie') ?? []).flatMap((line) => line.split(';'));
  return fieldsFrom(pairs.map((pair) => splitPair(pair.trim())).map(([name, value]) => [name, unescape(value)]));
}

function checkSent({ schema, deprecated }: Parameter, value: Json, context: ValueContext): Finding[] {
  return [...checkValue(schema, value, context), ...(deprecated ? [deprecation(context.path)] : [])];
}

function absent({ required }: Parameter, path: string): Finding[] {
  return required ? [fault('parameter-missing', path, 'is required')] : [];
}

/** An exploded object with no named fields takes whatever the query holds. */
function isFreeForm({ style, explode, schema }: Parameter): boolean {
  return style === 'form' && explode && typesOf(schema).has('object') && propertyNamesOf(schema).length === 0;
}

const keyOf = (place: string, name: string): string => `${place} ${place === 'header' ? name.toLowerCase() : name}`;

function contextOf(parameter: Parameter): ValueContext {
  return { reading: 'request', rule: 'parameter-invalid', path: `request.${parameter.in}.${parameter.name}` };
}
