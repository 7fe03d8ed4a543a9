import {
  isEnumType,
  isInputObjectType,
  isInterfaceType,
  isIntrospectionType,
  isObjectType,
  isSpecifiedDirective,
  type GraphQLArgument,
  type GraphQLDirective,
  type GraphQLInputField,
  type GraphQLSchema,
} from 'graphql';
import { inputCoordinate } from './footprint.js';

export type Input = GraphQLArgument | GraphQLInputField;

export interface Parts {
  /** Fields, input fields and enum values, by coordinate. */
  readonly members: ReadonlyMap<string, { readonly deprecationReason?: string | null | undefined }>;
  /** By the coordinate of the field, directive or input type that takes them. */
  readonly inputs: ReadonlyMap<string, readonly Input[]>;
}

export function partsOf(schema: GraphQLSchema): Parts {
  const members = new Map<string, { deprecationReason?: string | null | undefined }>();
  const inputs = new Map<string, readonly Input[]>();
  for (const type of Object.values(schema.getTypeMap())) {
    if (isIntrospectionType(type)) continue;
    if (isObjectType(type) || isInterfaceType(type)) {
      for (const field of Object.values(type.getFields())) {
        members.set(`${type.name}.${field.name}`, field);
        inputs.set(`${type.name}.${field.name}`, field.args);
      }
    } else if (isInputObjectType(type)) {
      const fields = Object.values(type.getFields());
      inputs.set(type.name, fields);
      for (const field of fields) members.set(inputCoordinate(type.name, field.name), field);
    } else if (isEnumType(type)) {
      for (const value of type.getValues()) members.set(`${type.name}.${value.name}`, value);
    }
  }
  for (const directive of schema.getDirectives()) {
    if (!isSpecifiedDirective(directive) && isForOperations(directive))
      inputs.set(`@${directive.name}`, directive.args);
  }
  return { members, inputs };
}

export const isPlaceInOperation = (location: string): boolean =>
  /^(QUERY|MUTATION|SUBSCRIPTION|FIELD|FRAGMENT_\w+|INLINE_FRAGMENT|VARIABLE_DEFINITION)$/.test(location);

/** The other directives only annotate the SDL, which no client sees. */
export function isForOperations(directive: GraphQLDirective | null | undefined): boolean {
  return directive?.locations.some(isPlaceInOperation) ?? false;
}
