// Lists every public name, as subjects with their members.
import { join } from 'node:path';
import ts from 'typescript';
import { describeRoutes } from '../../broker/openapi/document.js';
import { routes } from '../../broker/routes.js';
import { settingsFromEnvironment } from '../../broker/settings/from-environment.js';
import { defaultSettings } from '../../broker/settings/settings.js';
import { wholeProgram } from '../../cli/program.js';
import { root } from '../support/commands.js';

export async function publicSurface() {
  const variables = new Set();
  settingsFromEnvironment(new Proxy({}, { get: (_, name) => void variables.add(name) }));
  const entries = [...exported(), ...commands(await wholeProgram()), ['settings', [...variables]], ...http()];
  return new Map(entries.map(([subject, members]) => [subject, [...new Set(members)].sort()]));
}

function exported() {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const program = ts.createProgram(
    [join(root, 'index.ts')],
    ts.parseJsonConfigFileContent(config, ts.sys, root).options,
  );
  const checker = program.getTypeChecker();
  const isOurs = ({ declarations = [], name }) =>
    !name.startsWith('#') &&
    declarations.some((node) => !/node_modules|contracts.json\.ts/.test(node.getSourceFile().fileName));
  const typeOf = (symbol) =>
    symbol.flags & ts.SymbolFlags.Type ? checker.getDeclaredTypeOfSymbol(symbol) : checker.getTypeOfSymbol(symbol);
  const symbols = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(join(root, 'index.ts'))))
    .map((symbol) => [symbol.name, typeOf(checker.getAliasedSymbol(symbol))]);
  const named = new Set(symbols.map(([, type]) => type));

  /** Fields and literal values, down to the types that are exported under names of their own. */
  function membersOf(type, path, within) {
    if (within.includes(type) || (within.length > 0 && named.has(type))) return [];
    const inner = (part, partPath = path) => membersOf(part, partPath, [...within, type]);
    if (type.isStringLiteral()) return [`${path}=${type.value}`];
    if (type.isUnion()) return type.types.flatMap((part) => inner(part));
    if (checker.isArrayType(type)) return inner(checker.getTypeArguments(type)[0]);
    return type
      .getProperties()
      .filter(isOurs)
      .flatMap((field) => {
        const fieldPath = path === '' ? field.name : `${path}.${field.name}`;
        return [fieldPath, ...inner(checker.getTypeOfSymbol(field), fieldPath)];
      });
  }
  return symbols.map(([name, type]) => [`export ${name}`, membersOf(type, '', [])]);
}

function commands(parent, prefix = 'troth') {
  return parent.commands.flatMap((command) => {
    const name = `${prefix} ${command.name()}`;
    const flags = command.options.flatMap(({ long, short, envVar }) => [long, short, envVar]).filter(Boolean);
    return [[name, flags], ...commands(command, name)];
  });
}

function fieldsOf(schema, path) {
  if (typeof schema !== 'object') return [];
  const { properties = {}, items, anyOf = [], oneOf = [], allOf = [], $ref } = schema;
  return [
    ...($ref ? [`${path}:${$ref.split('/').at(-1)}`] : []),
    ...(schema.enum ?? []).map((value) => `${path}=${value}`),
    ...Object.entries(properties).flatMap(([name, field]) => [
      `${path}.${name}`,
      ...fieldsOf(field, `${path}.${name}`),
    ]),
    ...[items, ...anyOf, ...oneOf, ...allOf].flatMap((part) => fieldsOf(part, path)),
  ];
}

function http() {
  const { paths, components } = JSON.parse(JSON.stringify(describeRoutes(routes, defaultSettings, 'http://localhost')));
  const bodyFields = (body, path) => Object.values(body?.content ?? {}).flatMap(({ schema }) => fieldsOf(schema, path));
  return [
    ...Object.entries(paths).flatMap(([path, item]) =>
      Object.entries(item).map(([method, { parameters, requestBody, responses }]) => [
        `${method.toUpperCase()} ${path}`,
        [
          ...parameters.flatMap((each) => (each.in === 'query' ? `?${each.name}` : [])),
          ...bodyFields(requestBody, 'body'),
          ...bodyFields(responses['2XX'], 'reply'),
        ],
      ]),
    ),
    ...Object.entries(components.schemas).map(([name, schema]) => [`resource ${name}`, fieldsOf(schema, '')]),
  ];
}
