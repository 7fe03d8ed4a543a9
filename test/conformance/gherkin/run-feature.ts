import { readFileSync } from 'node:fs';
import { AstBuilder, compile, GherkinClassicTokenMatcher, Parser } from '@cucumber/gherkin';
import { IdGenerator } from '@cucumber/messages';
import { describe, it } from 'vitest';
import { hasShared, sharedPath } from '../../support/shared.js';

/** A step's table: `rows` are keyed by the first row, and `cells` are all of it. */
export interface Table {
  rows: Record<string, string>[];
  cells: string[][];
}

/** Called with the scenario's world, the pattern's groups, and last the step's table if it has one. */
export type StepDefinition = [pattern: RegExp, run: (world, ...groupsThenTable) => unknown];

/**
 * One test for each scenario of a feature of the compatibility suite, such as `V3/generators.feature`.
 * Each gets a new world, and can clean up with vitest's `onTestFinished`. A step that no pattern matches fails.
 * `leaveOut` names the scenarios that are not run.
 */
export function runFeature(feature: string, steps: StepDefinition[], { createWorld = () => ({}), leaveOut = [] } = {}) {
  describe.skipIf(!hasShared)(feature, () => {
    const scenarios = hasShared ? readScenarios(feature) : [];
    const unknown = hasShared && leaveOut.find((name) => !scenarios.some((scenario) => scenario.name === name));
    if (unknown) throw new Error(`${feature} has no scenario "${unknown}" to leave out.`);
    for (const scenario of scenarios.filter(({ name }) => !leaveOut.includes(name))) {
      it(scenario.name, async () => {
        const world = await createWorld();
        for (const step of scenario.steps) await runStep(step, steps, world);
      });
    }
  });
}

function readScenarios(feature: string) {
  const newId = IdGenerator.incrementing();
  const text = readFileSync(sharedPath('public/pact-compatibility-suite/features', feature), 'utf8');
  return compile(new Parser(new AstBuilder(newId), new GherkinClassicTokenMatcher()).parse(text), feature, newId);
}

async function runStep({ text, argument }, steps: StepDefinition[], world) {
  const definition = steps.find(([pattern]) => pattern.test(text));
  if (!definition) throw new Error(`No step is defined for: ${text}`);
  const [pattern, run] = definition;
  const table = argument?.dataTable ? [tableOf(argument.dataTable)] : [];
  await run(world, ...pattern.exec(text).slice(1), ...table);
}

function tableOf(dataTable): Table {
  const cells = dataTable.rows.map((row) => row.cells.map((cell) => cell.value));
  const [names, ...rest] = cells;
  return { cells, rows: rest.map((row) => Object.fromEntries(names.map((name, at) => [name, row[at]]))) };
}
