import { printable } from '../../contracts/text.js';
import type { InteractionResult } from '../results.js';
import { explain, headlineOf } from './explain.js';
import { countOf, nameOf, verdictOf, type Report, type Section } from './report.js';

/** JUnit XML. A pending failure is a skipped test, and a problem of the whole run is a test with an error. */
export function junitReport({ sections, problems }: Report): string {
  const errors = problems.map((message) =>
    element('testcase', { classname: 'troth verify', name: 'the run' }, [element('error', { message })]),
  );
  const whole = {
    interactions: sections.flatMap((each) => each.interactions),
    skipped: sections.flatMap((each) => each.skipped),
  };
  const suites = [
    ...sections.map(suite),
    ...(errors.length > 0
      ? [element('testsuite', { name: 'troth verify', ...counts(NOTHING, errors.length) }, errors)]
      : []),
  ];
  const root = element('testsuites', { name: 'troth verify', ...counts(whole, errors.length) }, suites);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root}\n`;
}

const NOTHING = { interactions: [], skipped: [] };

function counts(section: Pick<Section, 'interactions' | 'skipped'>, errors = 0): Record<string, number> {
  const { interactions, skipped } = section;
  return {
    tests: interactions.length + skipped.length + errors,
    failures: countOf(section, 'failed'),
    errors,
    skipped: countOf(section, 'pending') + skipped.length,
    time: interactions.reduce((sum, { durationMs }) => sum + durationMs, 0) / 1000,
  };
}

function suite(section: Section): string {
  const classname = section.title;
  return element('testsuite', { name: section.title, ...counts(section) }, [
    ...section.interactions.map((each) =>
      element('testcase', { classname, name: nameOf(each), time: each.durationMs / 1000 }, outcome(each)),
    ),
    ...section.skipped.map(({ description: name, why }) =>
      element('testcase', { classname, name }, [element('skipped', { message: why })]),
    ),
  ]);
}

function outcome(interaction: InteractionResult): string[] {
  const details = (): string[] => [escape(explain(interaction).join('\n'))];
  switch (verdictOf(interaction)) {
    case 'passed':
      return [];
    case 'flaky':
      return [element('system-out', {}, ['Flaky: it passed only after a connection fault.'])];
    case 'pending':
      return [element('skipped', { message: `Failed while pending. ${headlineOf(interaction)}` }, details())];
    case 'failed':
      return [element('failure', { type: interaction.category ?? '', message: headlineOf(interaction) }, details())];
  }
}

function element(name: string, attributes: Record<string, string | number>, children: string[] = []): string {
  const start =
    name +
    Object.entries(attributes)
      .map(([key, value]) => ` ${key}="${escape(String(value))}"`)
      .join('');
  return children.length === 0 ? `<${start}/>` : `<${start}>\n${children.join('\n')}\n</${name}>`;
}

/** XML 1.0 has no way to write most control characters, half a surrogate pair, U+FFFE or U+FFFF. */
function escape(text: string): string {
  return printable(text)
    .replace(/[\p{Surrogate}\ufffe\uffff]/gu, '\ufffd')
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
