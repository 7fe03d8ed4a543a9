import {
  getNamedType,
  isAbstractType,
  isCompositeType,
  isEnumType,
  isInputObjectType,
  isInterfaceType,
  Kind,
  TypeInfo,
  visit,
  visitWithTypeInfo,
  type ArgumentNode,
  type DocumentNode,
  type GraphQLCompositeType,
  type GraphQLNamedType,
  type GraphQLSchema,
  type ObjectFieldNode,
} from 'graphql';

/** The parts of a schema that an operation depends on. */
export interface Footprint {
  /** Schema coordinates, and the keys that `use` makes. */
  readonly uses: ReadonlySet<string>;
  /** For each field, directive and input type, the inputs that are certain to be given a value at every use of it. */
  readonly alwaysSent: ReadonlyMap<string, ReadonlySet<string>>;
  readonly deprecated: ReadonlySet<string>;
}

/** The uses that no schema coordinate names. */
export const use = {
  root: (operation: string): string => `${operation} root`,
  member: (abstractType: string, type: string): string => `${type} as ${abstractType}`,
  throughInterface: (field: string): string => `${field} through an interface`,
  maybeNull: (input: string): string => `${input} may be null`,
  directiveAt: (directive: string, location: string): string => `${directive} on ${location}`,
  repeated: (directive: string): string => `${directive} repeated`,
};

/** The coordinate of an argument of a field or directive, or of a field of an input type. */
export function inputCoordinate(owner: string, name: string): string {
  return /[.@]/.test(owner) ? `${owner}(${name}:)` : `${owner}.${name}`;
}

/** `document` is one operation and its fragments. What the schema does not have is passed over. */
export function footprintOf(document: DocumentNode, schema: GraphQLSchema): Footprint {
  const uses = new Set<string>();
  const alwaysSent = new Map<string, Set<string>>();
  const deprecated = new Set<string>();
  const reached = new Set<GraphQLNamedType>();
  const nonNullVariables = new Set<string>();
  const types = new TypeInfo(schema);

  function add(coordinate: string, part: { deprecationReason?: string | null | undefined } | undefined): void {
    uses.add(coordinate);
    if (part?.deprecationReason != null) deprecated.add(coordinate);
  }

  function send(owner: string, inputs: readonly (ArgumentNode | ObjectFieldNode)[] = []): void {
    const earlier = alwaysSent.get(owner);
    alwaysSent.set(owner, new Set(inputs.map(({ name }) => name.value).filter((name) => earlier?.has(name) ?? true)));
    for (const { name, value } of inputs) {
      const coordinate = inputCoordinate(owner, name.value);
      uses.add(coordinate);
      if (value.kind === Kind.NULL || (value.kind === Kind.VARIABLE && !nonNullVariables.has(value.name.value))) {
        uses.add(use.maybeNull(coordinate));
      }
    }
  }

  /** A fragment on another type than the one around it applies to the types that belong to both. */
  function narrow(condition: string): void {
    const [outer, inner] = [types.getParentType(), schema.getType(condition)];
    uses.add(condition);
    if (!outer || !isCompositeType(inner) || outer === inner) return;
    const membersOf = (type: GraphQLCompositeType): readonly GraphQLNamedType[] =>
      isAbstractType(type) ? schema.getPossibleTypes(type) : [type];
    const inOuter = new Set(membersOf(outer));
    uses.add(use.member(outer.name, inner.name)).add(use.member(inner.name, outer.name));
    for (const { name } of membersOf(inner).filter((member) => inOuter.has(member))) {
      uses.add(use.member(outer.name, name)).add(use.member(inner.name, name));
    }
  }

  const conditions = new Map<string, string>();
  for (const node of document.definitions) {
    if (node.kind === Kind.FRAGMENT_DEFINITION) conditions.set(node.name.value, node.typeCondition.name.value);
  }

  const visitor = visitWithTypeInfo(types, {
    OperationDefinition({ operation }) {
      uses.add(use.root(operation)).add(schema.getRootType(operation)?.name ?? operation);
    },
    VariableDefinition({ variable, type }) {
      if (type.kind === Kind.NON_NULL_TYPE) nonNullVariables.add(variable.name.value);
      const named = getNamedType(types.getInputType());
      if (named) reached.add(named);
    },
    Field(node) {
      const [parent, field] = [types.getParentType(), types.getFieldDef()];
      if (!parent || !field) return;
      add(`${parent.name}.${field.name}`, field);
      uses.add(getNamedType(field.type).name);
      send(`${parent.name}.${field.name}`, node.arguments);
      if (!isInterfaceType(parent)) return;
      for (const { name } of schema.getPossibleTypes(parent)) uses.add(use.throughInterface(`${name}.${field.name}`));
    },
    FragmentSpread: ({ name }) => narrow(conditions.get(name.value) ?? ''),
    InlineFragment({ typeCondition }) {
      if (typeCondition) narrow(typeCondition.name.value);
    },
    Directive(node, _key, _siblings, _path, ancestors) {
      const directive = `@${node.name.value}`;
      const holder = ancestors.at(-1);
      uses.add(directive);
      send(directive, node.arguments);
      if (!holder || !('directives' in holder)) return;
      const kind = holder.kind === Kind.OPERATION_DEFINITION ? holder.operation : holder.kind;
      uses.add(use.directiveAt(directive, kind.replace(/\B[A-Z]/g, '_$&').toUpperCase()));
      if (holder.directives?.some((other) => other !== node && other.name.value === node.name.value)) {
        uses.add(use.repeated(directive));
      }
    },
    Argument({ name }) {
      const [directive, argument] = [types.getDirective(), types.getArgument()];
      const field = `${types.getParentType()?.name ?? ''}.${types.getFieldDef()?.name ?? ''}`;
      if (!argument) return;
      add(inputCoordinate(directive ? `@${directive.name}` : field, name.value), argument);
      uses.add(getNamedType(argument.type).name);
    },
    ObjectValue({ fields }) {
      const type = getNamedType(types.getInputType());
      if (!isInputObjectType(type)) return;
      send(type.name, fields);
      for (const field of fields.flatMap(({ name }) => type.getFields()[name.value] ?? [])) {
        add(`${type.name}.${field.name}`, field);
        uses.add(getNamedType(field.type).name);
      }
    },
    EnumValue({ value }) {
      const type = getNamedType(types.getInputType());
      if (isEnumType(type)) add(`${type.name}.${value}`, type.getValue(value) ?? undefined);
    },
  });
  visit(document, visitor);

  // A variable may hold any value of its type, and may leave out any field.
  for (const type of reached) {
    uses.add(type.name);
    if (isEnumType(type)) for (const { name } of type.getValues()) uses.add(`${type.name}.${name}`);
    if (!isInputObjectType(type)) continue;
    send(type.name);
    for (const field of Object.values(type.getFields())) {
      uses.add(`${type.name}.${field.name}`).add(use.maybeNull(`${type.name}.${field.name}`));
      reached.add(getNamedType(field.type));
    }
  }
  return { uses, alwaysSent, deprecated };
}
