import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  environment,
  inProject,
  node,
  printTable,
  race,
  runOnce,
  trothScript,
  withMemory,
  type Run,
} from './measure.js';

const peer = (path: string): string => inProject(`bench/peers/node_modules/${path}`);

/** A Node process that has the two files' texts as `texts`. */
function script(code: string, files: readonly string[]): string[] {
  return [
    node,
    ...withMemory,
    '-e',
    `const texts = process.argv.slice(1).map((file) => fs.readFileSync(file, 'utf8')); ${code}`,
    ...files,
  ];
}

const parsing = 'globalThis.documents = texts.map((text) => JSON.parse(text));';
const required = (path: string): string => `require(${JSON.stringify(path)})`;
const diffing = (files: readonly string[]): string[] => [
  node,
  ...withMemory,
  trothScript,
  'diff',
  ...files,
  '--output',
  'json',
];

export async function benchDiff(folder: string): Promise<void> {
  if (!existsSync(peer('api-smart-diff'))) {
    execFileSync('npm', ['install', '--ignore-scripts', '--no-audit', '--no-fund'], {
      cwd: inProject('bench/peers'),
      env: environment,
    });
  }
  const github = ['3.17', '3.19'].map((version) => peer(`@octokit/openapi/generated/ghes-${version}.json`));
  const schemas = ['old', 'new'].map((age) => peer(`github-schema-${age}/schema.graphql`));
  const parsingSdl = `globalThis.documents = texts.map((text) => ${required(inProject('node_modules/graphql'))}.parse(text));`;
  const inputs = [
    { name: "GitHub's REST documents", files: github, floor: parsing, times: 7 },
    {
      name: 'Ten times those',
      files: github.map((file, index) => tenfold(file, join(folder, `tenfold-${index}.json`))),
      floor: parsing,
      times: 3,
    },
    { name: "GitHub's GraphQL schema", files: schemas, floor: parsingSdl, times: 5 },
  ];

  const rows = [];
  for (const { name, files, floor: code, times } of inputs) {
    const [floor, troth] = await race([script(code, files), diffing(files)], times, [0, 1]);
    const peers = files === github ? await peersOn(files) : {};
    for (const [tool, run] of Object.entries({ 'Parsing alone': floor, 'troth diff': troth, ...peers })) {
      if (run?.code !== 0 || !floor) rows.push([name, tool, 'did not finish', '', '', '']);
      else rows.push([name, tool, run.ms, run.ms / floor.ms, run.megabytes, run.megabytes / floor.megabytes]);
    }
  }
  printTable('The diff', [['Input', 'Process', 'ms', 'Floors', 'MB', 'Floors'], ...rows]);
}

async function peersOn(files: readonly string[]): Promise<Record<string, Run>> {
  const smartDiff = `${parsing} ${required(peer('api-smart-diff'))}.apiDiff(...documents);`;
  const openApiDiff =
    "const [sourceSpec, destinationSpec] = texts.map((content) => ({ content, location: 'spec', format: 'openapi3' }));" +
    `${required(inProject('node_modules/openapi-diff'))}.diffSpecs({ sourceSpec, destinationSpec });`;
  return {
    'api-smart-diff': await runOnce(script(smartDiff, files), 90_000),
    'openapi-diff': await runOnce(script(openApiDiff, files), 90_000),
  };
}

type Sections = Record<string, Record<string, unknown>>;
const parse: (text: string) => { paths: Sections; components: Sections } = JSON.parse;

/** Ten copies of every path and component, each copy referring to its own. */
function tenfold(file: string, target: string): string {
  const text = readFileSync(file, 'utf8');
  const whole = parse(text);
  for (let copy = 1; copy < 10; copy++) {
    const { paths, components } = parse(text.replace(/"#\/components\/(\w+)\//g, `"#/components/$1/copy${copy}-`));
    for (const [path, item] of Object.entries(paths)) whole.paths[`/copy${copy}${path}`] = item;
    for (const [section, members] of Object.entries(components)) {
      for (const [name, member] of Object.entries(members))
        (whole.components[section] ??= {})[`copy${copy}-${name}`] = member;
    }
  }
  writeFileSync(target, JSON.stringify(whole, null, 2));
  return target;
}
