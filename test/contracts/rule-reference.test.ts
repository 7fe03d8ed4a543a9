import { format, resolveConfig } from 'prettier';
import { expect, test } from 'vitest';
import { graphQlCheckRules, graphQlRules } from '../../contracts/graphql/rules.js';
import { openApiCheckRules } from '../../contracts/openapi/check/finding.js';
import { openApiRules } from '../../contracts/openapi/diff.js';

const table = (headings, rows) =>
  [headings, headings.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');

const changeTable = (rules) =>
  table(
    ['Rule', 'Severity', 'What changed'],
    rules.map(({ id, severity, summary }) => [`\`${id}\``, severity, summary]),
  );

const checkTable = (rules) =>
  table(
    ['Rule', 'Meaning'],
    Object.entries(rules).map(([id, summary]) => [`\`${id}\``, summary]),
  );

const severityOf = (id) => openApiRules.find((rule) => rule.id === id)?.severity;
const nameOf = ({ id }) => id.replace(/^(request|response)-/, '');
const isSided = (rule) =>
  nameOf(rule) !== rule.id && severityOf(`request-${nameOf(rule)}`) && severityOf(`response-${nameOf(rule)}`);

const page = `# Rules

<!-- Generated from the rule lists. After changing one, run: npx vitest run test/contracts/rule-reference --update -->

Every change that \`troth diff\` or the gate reports has one of these rules, and so has every problem that a
[static check](static-checks.md) finds.

| Severity | Meaning |
| --- | --- |
| breaking | A consumer that kept to the old spec can fail. \`troth diff\` exits 1, and the gate may block the release. |
| dangerous | A consumer that assumed more than the old spec promised can fail. It is listed, and does not block. |
| safe | No consumer can fail. |

## Changes to an OpenAPI document

${changeTable(openApiRules.filter((rule) => !isSided(rule)))}

### Changes on either side

A request may only accept more, and a response may only allow less. Each name below gives two rules, \`request-NAME\` and
\`response-NAME\`.

${table(
  ['Name', 'In a request', 'In a response', 'What changed'],
  openApiRules
    .filter((rule) => isSided(rule) && rule.id.startsWith('request-'))
    .map((rule) => [`\`${nameOf(rule)}\``, rule.severity, severityOf(`response-${nameOf(rule)}`), rule.summary]),
)}

## Changes to a GraphQL schema

${changeTable(graphQlRules)}

## Problems of a pact against an OpenAPI document

${checkTable(openApiCheckRules)}

## Problems of an operation against a GraphQL schema

${checkTable(graphQlCheckRules)}

## Warnings of a check

${checkTable({
  'not-checked': 'A part could not be checked, so the interaction proves nothing.',
  'not-declared': 'Something harmless is not in the document, such as an extra query parameter.',
})}
`;

test('docs/rules.md lists the rules as they are', async () => {
  const style = await resolveConfig('docs/rules.md');
  await expect(await format(page, { ...style, parser: 'markdown' })).toMatchFileSnapshot('../../docs/rules.md');
});

test('no two rules share an id', () => {
  const ids = [...openApiRules, ...graphQlRules].map(({ id }) => id);
  expect(ids).toEqual([...new Set(ids)]);
});
