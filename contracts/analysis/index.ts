// Every function here is asynchronous, since it loads graphql-js, ajv or the OpenAPI diff only when it needs them.
export { changesBetween, publicChange } from './changes.js';
export { checksOf } from './checks.js';
export { readContract, type Contract } from './contracts.js';
export { checkContract, diffSpecs, type CheckReport, type DiffReport, type InteractionReport } from './reports.js';
export { locationsOf, readSpec, renderSpec, type Spec } from './specs.js';
export { usageOf, usageOfLocations } from './usage.js';
