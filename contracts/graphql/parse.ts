import { GraphQLError, Kind, Lexer, parse, Source, TokenKind, type ASTNode, type DocumentNode } from 'graphql';
import { InputError } from '../input-error.js';

export const MAX_GRAPHQL_NESTING = 100;
const MAX_FAULTS_SHOWN = 10;

/** A text, and the name that errors give it. */
export interface NamedText {
  readonly text: string;
  readonly source: string;
}

const opening = new Set([TokenKind.BRACE_L, TokenKind.BRACKET_L, TokenKind.PAREN_L]);
const closing = new Set([TokenKind.BRACE_R, TokenKind.BRACKET_R, TokenKind.PAREN_R]);

/** A text of nothing but comments gives an empty document. */
export function parseGraphQl({ text, source }: NamedText): DocumentNode {
  const body = new Source(text, source);
  try {
    return hasTokens(body) ? parse(body) : { kind: Kind.DOCUMENT, definitions: [] };
  } catch (error) {
    throw error instanceof GraphQLError ? refusal([error], source) : error;
  }
}

/** The parser recurses, so depth is measured on the tokens first. */
function hasTokens(source: Source): boolean {
  const lexer = new Lexer(source);
  let depth = 0;
  let found = false;
  for (let token = lexer.advance(); token.kind !== TokenKind.EOF; token = lexer.advance()) {
    found = true;
    if (closing.has(token.kind)) depth -= 1;
    else if (opening.has(token.kind) && ++depth > MAX_GRAPHQL_NESTING) {
      const message = `The document is nested more than ${MAX_GRAPHQL_NESTING} levels deep.`;
      throw new GraphQLError(message, { source, positions: [token.start] });
    }
  }
  return found;
}

/** "schema.graphql, line 3, column 7: Unknown type…". `source` stands in when the fault has no place. */
export function describeFault({ message, source: text, locations }: GraphQLError, source: string): string {
  const [place] = locations ?? [];
  return `${text?.name ?? source}${place ? `, line ${place.line}, column ${place.column}` : ''}: ${message}`;
}

export function refusal(faults: readonly GraphQLError[], source: string): InputError {
  const lines = faults.slice(0, MAX_FAULTS_SHOWN).map((fault) => describeFault(fault, source));
  if (faults.length > lines.length) lines.push(`There are ${faults.length - lines.length} more faults.`);
  return new InputError(lines.join('\n'));
}

export function refusalAt(node: ASTNode, message: string): InputError {
  return refusal([new GraphQLError(message, { nodes: node })], 'The document');
}
