import { getVariableValues, validate, type GraphQLError, type GraphQLSchema } from 'graphql';
import type { CheckProblem, InteractionCheck } from '../findings.js';
import { isRecord } from '../json.js';
import type { Call, Exchange } from './calls.js';
import { checkData } from './check-data.js';
import { asSent } from './client-directives.js';
import { footprintOf } from './footprint.js';
import { documentOf } from './read-operations.js';

export function checkExchange(
  { description, calls, expectsRefusal }: Exchange,
  schema: GraphQLSchema,
): InteractionCheck {
  const faults = calls.flatMap((call) => faultsOf(call, schema));
  const gaps = calls.flatMap((call) => (call.kind === 'hidden' ? call.reason : []));
  if (calls.length === 0) gaps.push('It is not a GraphQL request, so a GraphQL schema says nothing of it.');
  const deprecated = calls.flatMap((call) =>
    call.kind === 'operation' ? [...footprintOf(asSent(documentOf(call.operation), schema), schema).deprecated] : [],
  );
  const problems = expectsRefusal ? [] : faults;
  const passed = gaps.length === 0 ? 'compatible' : gaps.length < calls.length ? 'partly-checked' : 'unchecked';
  return {
    description,
    outcome: problems.length > 0 ? 'incompatible' : passed,
    problems,
    warnings: [
      ...(expectsRefusal ? faults : []),
      ...gaps.map((message) => ({ rule: 'not-checked', path: '', message })),
    ],
    deprecated: [...new Set(deprecated)],
  };
}

function faultsOf(call: Call, schema: GraphQLSchema): CheckProblem[] {
  const invalid = (path: string, message: string): CheckProblem => ({
    rule: 'graphql-operation-invalid',
    path,
    message,
  });
  if (call.kind === 'hidden') return [];
  if (call.kind === 'unreadable') return [invalid('request.body.query', call.fault)];
  const { operation, example } = call;
  const { operation: type, variableDefinitions = [] } = operation.definition;
  const pathOf = ({ source, locations }: GraphQLError): string =>
    example
      ? 'request.body.query'
      : `${source?.name ?? ''}:${locations?.[0]?.line ?? 1}:${locations?.[0]?.column ?? 1}`;

  // graphql-js 16 finds no fault in a mutation against a schema that has none.
  if (!schema.getRootType(type)) return [invalid(example ? 'request.body.query' : '', `The schema takes no ${type}.`)];
  const faults = validate(schema, asSent(documentOf(operation), schema));
  if (faults.length > 0 || !example) return faults.map((fault) => invalid(pathOf(fault), fault.message));

  const variables: unknown = JSON.parse(JSON.stringify(example.variables));
  const { errors = [] } = getVariableValues(schema, variableDefinitions, isRecord(variables) ? variables : {});
  return [
    ...errors.map(({ message }) => ({ rule: 'graphql-variables-invalid', path: 'request.body.variables', message })),
    ...checkData(example.data ?? null, operation, schema),
  ];
}
