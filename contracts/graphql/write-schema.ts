import { introspectionFromSchema, printSchema, type GraphQLSchema } from 'graphql';

export type SchemaFormat = 'sdl' | 'introspection';

/** The schema as a client sees it. Introspection JSON has the `data` around it that a server's reply has. */
export function writeSchema(schema: GraphQLSchema, format: SchemaFormat): string {
  return format === 'sdl' ? `${printSchema(schema)}\n` : JSON.stringify({ data: introspectionFromSchema(schema) });
}
