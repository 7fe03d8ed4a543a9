import type { SchemaObject } from 'ajv';
import { listOf, oneOfTexts, text, yesOrNo } from './shapes.js';

const optional = (name: string, description: string, schema: SchemaObject = text): object => ({
  name,
  in: 'query',
  description,
  schema,
});
const required = (...given: Parameters<typeof optional>): object => ({ ...optional(...given), required: true });

const positive = { type: 'integer', minimum: 1 };
const paging = [optional('page', 'The number of the page.', positive), optional('size', 'Items on a page.', positive)];
const limit = optional('limit', 'The most rows to show. It never changes the verdict.', positive);
const display = [
  optional(
    'latestby',
    'Shows only the latest row of each consumer (c), provider (p) and version (v).',
    oneOfTexts('cvpv', 'cvp', 'cp'),
  ),
  optional(
    'success[]',
    'Shows only rows with these results. Empty stands for none.',
    listOf(oneOfTexts('true', 'false', '')),
  ),
  limit,
];
const selectors = [
  required(
    'q[][pacticipant]',
    'Starts a selector. The `q[]` parameters after it, in order, belong to it.',
    listOf(text),
  ),
  ...['version', 'branch', 'tag', 'environment'].map((key) =>
    optional(`q[][${key}]`, `The selector's ${key}.`, listOf(text)),
  ),
  optional('q[][latest]', 'Only the latest of the versions that the selector picks.', listOf(yesOrNo)),
  optional('q[][mainBranch]', 'Only versions on the main branch.', listOf(yesOrNo)),
];
const ignoring = [
  optional('ignore[][pacticipant]', 'A pacticipant whose pairs do not count.', listOf(text)),
  optional('ignore[][version]', 'Only this version of the ignored pacticipant before it.', listOf(text)),
];

/** The query parameters of routes. The first pattern that fits a route's "METHOD /path" counts. */
export const queries: readonly (readonly [RegExp, readonly object[]])[] = [
  [
    /^GET \/can-i-deploy$/,
    [
      required('pacticipant', 'What is to be deployed.'),
      required('version', 'Its version number.'),
      optional('environment', 'Where it would go. Give this or `to`.'),
      optional('to', 'A tag that stands for where it would go.'),
      ...ignoring,
      limit,
    ],
  ],
  [
    /^GET \/matrix$/,
    [
      ...selectors,
      ...['environment', 'branch', 'tag'].map((key) =>
        optional(key, `Compares with the other pacticipants' versions of this ${key}.`),
      ),
      optional('mainBranch', "Compares with the other pacticipants' main branches.", yesOrNo),
      optional('latest', 'Compares only with the latest of those versions.', yesOrNo),
      ...ignoring,
      ...display,
    ],
  ],
  [/^GET \/matrix\/provider\/:provider\/consumer\/:consumer$/, display],
  [/^GET \/deployment-plan$/, [required('environment', 'Where the versions would go.'), ...selectors]],
  [/\/owed-verifications(\/trigger)?$/, [optional('providerVersion', 'Only what this version owes.')]],
  [/^GET \/(pacticipants(\/label\/:label)?|integrations)$/, [optional('q', 'Text that a name holds.'), ...paging]],
  [/^GET \/pacticipants\/:pacticipant\/branches$/, [optional('name', "Text that the branch's name holds."), ...paging]],
  [/^DELETE \/pacticipants\/:pacticipant\/branches$/, [optional('exclude[]', 'A branch to keep.', listOf(text))]],
  [/^GET \/environments$/, [optional('name', 'Only the environment of this name.')]],
  [
    /\/currently-(deployed|supported)$/,
    ['pacticipant', 'version', 'applicationInstance'].map((key) => optional(key, `Only those with this \`${key}\`.`)),
  ],
  [/^GET \/(labels|deletions|dashboard|pacts\/latest|.*\/versions)$/, paging],
];
