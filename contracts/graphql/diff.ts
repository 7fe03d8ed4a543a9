import { ChangeType, diff, type SerializableChange } from '@graphql-inspector/core';
import { isEnumType, isInputObjectType, isInterfaceType, isObjectType, isUnionType, type GraphQLSchema } from 'graphql';
import { change, type GraphQlChange } from './change.js';
import { diffInputs } from './diff-inputs.js';
import { use } from './footprint.js';
import { isForOperations, isPlaceInOperation } from './parts.js';

/** What changes for a client. Descriptions, directives applied in the SDL and the contents of new types are left out. */
export async function diffGraphQl(before: GraphQLSchema, after: GraphQLSchema): Promise<GraphQlChange[]> {
  const found: readonly SerializableChange[] = await diff(before, after);
  return [...found.flatMap((each) => translate(each, before, after) ?? []), ...diffInputs(before, after)];
}

function translate(found: SerializableChange, before: GraphQLSchema, after: GraphQLSchema): GraphQlChange | undefined {
  switch (found.type) {
    case ChangeType.SchemaQueryTypeChanged:
      return rootChange('query', found.meta.oldQueryTypeName, found.meta.newQueryTypeName);
    case ChangeType.SchemaMutationTypeChanged:
      return rootChange('mutation', found.meta.oldMutationTypeName, found.meta.newMutationTypeName);
    case ChangeType.SchemaSubscriptionTypeChanged:
      return rootChange('subscription', found.meta.oldSubscriptionTypeName, found.meta.newSubscriptionTypeName);
    case ChangeType.TypeAdded:
      return change('graphql-type-added', found.meta.addedTypeName, 'type was added', {});
    case ChangeType.TypeRemoved:
      return change('graphql-type-removed', found.meta.removedTypeName, 'type was removed');
    case ChangeType.TypeKindChanged: {
      const name = found.meta.typeName;
      return change(
        'graphql-type-kind-changed',
        name,
        `changed from ${kindOf(before, name)} to ${kindOf(after, name)}`,
      );
    }
    case ChangeType.FieldAdded: {
      const { typeName, addedFieldName, addedFieldReturnType: type } = found.meta;
      if (!before.getType(typeName)) return undefined;
      return change('graphql-field-added', `${typeName}.${addedFieldName}`, `field of type ${type} was added`, {});
    }
    case ChangeType.FieldRemoved:
      return change(
        'graphql-field-removed',
        `${found.meta.typeName}.${found.meta.removedFieldName}`,
        'field was removed',
      );
    case ChangeType.FieldTypeChanged: {
      const { typeName, fieldName, oldFieldType, newFieldType, isSafeFieldTypeChange } = found.meta;
      const rule = isSafeFieldTypeChange ? 'graphql-field-became-non-null' : 'graphql-field-type-changed';
      const field = `${typeName}.${fieldName}`;
      const reach = { uses: [field, use.throughInterface(field)] };
      return change(rule, field, `field changed type from ${oldFieldType} to ${newFieldType}`, reach);
    }
    case ChangeType.EnumValueAdded: {
      const { enumName, addedEnumValueName: value, addedToNewType } = found.meta;
      if (addedToNewType) return undefined;
      return change('graphql-enum-value-added', `${enumName}.${value}`, 'enum value was added', { uses: [enumName] });
    }
    case ChangeType.EnumValueRemoved: {
      const location = `${found.meta.enumName}.${found.meta.removedEnumValueName}`;
      return change('graphql-enum-value-removed', location, 'enum value was removed');
    }
    case ChangeType.UnionMemberAdded:
      return memberAdded(found.meta.unionName, found.meta.addedUnionMemberTypeName, before);
    case ChangeType.ObjectTypeInterfaceAdded:
      return memberAdded(found.meta.addedInterfaceName, found.meta.objectTypeName, before);
    case ChangeType.UnionMemberRemoved:
      return memberRemoved(found.meta.unionName, found.meta.removedUnionMemberTypeName);
    case ChangeType.ObjectTypeInterfaceRemoved:
      return memberRemoved(found.meta.removedInterfaceName, found.meta.objectTypeName);
    default:
      return directiveChange(found, before, after);
  }
}

function directiveChange(
  found: SerializableChange,
  before: GraphQLSchema,
  after: GraphQLSchema,
): GraphQlChange | undefined {
  const wasUsable = (name: string): boolean => isForOperations(before.getDirective(name));
  switch (found.type) {
    case ChangeType.DirectiveAdded: {
      const name = found.meta.addedDirectiveName;
      if (!isForOperations(after.getDirective(name))) return undefined;
      return change('graphql-directive-added', `@${name}`, 'directive was added', {});
    }
    case ChangeType.DirectiveRemoved: {
      const name = found.meta.removedDirectiveName;
      return wasUsable(name) ? change('graphql-directive-removed', `@${name}`, 'directive was removed') : undefined;
    }
    case ChangeType.DirectiveLocationAdded: {
      const { directiveName: name, addedDirectiveLocation: place } = found.meta;
      if (!before.getDirective(name) || !isPlaceInOperation(place)) return undefined;
      return change('graphql-directive-widened', `@${name}`, `directive may now be used on ${place}`, {});
    }
    case ChangeType.DirectiveLocationRemoved: {
      const { directiveName: name, removedDirectiveLocation: place } = found.meta;
      if (!isPlaceInOperation(place)) return undefined;
      const reach = { uses: [use.directiveAt(`@${name}`, place)] };
      return change('graphql-directive-narrowed', `@${name}`, `directive may no longer be used on ${place}`, reach);
    }
    case ChangeType.DirectiveRepeatableAdded: {
      const name = found.meta.directiveName;
      if (!wasUsable(name)) return undefined;
      return change('graphql-directive-widened', `@${name}`, 'directive became repeatable', {});
    }
    case ChangeType.DirectiveRepeatableRemoved: {
      const name = found.meta.directiveName;
      if (!wasUsable(name)) return undefined;
      const reach = { uses: [use.repeated(`@${name}`)] };
      return change('graphql-directive-narrowed', `@${name}`, 'directive is no longer repeatable', reach);
    }
    default:
      return undefined;
  }
}

function rootChange(operation: string, was: string | null, now: string | null): GraphQlChange {
  const reach = { uses: [use.root(operation)] };
  if (was === null) return change('graphql-root-added', now ?? operation, `became the ${operation} root`, {});
  if (now === null) return change('graphql-root-removed', was, `the schema no longer has a ${operation} root`, reach);
  return change('graphql-root-changed', was, `the ${operation} root is now ${now}`, reach);
}

function memberAdded(abstractType: string, member: string, before: GraphQLSchema): GraphQlChange | undefined {
  if (!before.getType(abstractType)) return undefined;
  return change('graphql-member-added', abstractType, `${member} became one of its types`);
}

function memberRemoved(abstractType: string, member: string): GraphQlChange {
  const reach = { uses: [use.member(abstractType, member)] };
  return change('graphql-member-removed', abstractType, `${member} is no longer one of its types`, reach);
}

function kindOf(schema: GraphQLSchema, name: string): string {
  const type = schema.getType(name);
  if (isObjectType(type)) return 'an object';
  if (isInterfaceType(type)) return 'an interface';
  if (isUnionType(type)) return 'a union';
  if (isEnumType(type)) return 'an enum';
  return isInputObjectType(type) ? 'an input type' : 'a scalar';
}
