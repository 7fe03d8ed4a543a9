import type { Migration } from '../migration.js';
import { createAccessTables } from './access.js';
import { createContractTables } from './contracts.js';
import { createEnvironmentTables } from './environments.js';
import { createPacticipantTables } from './pacticipants.js';
import { createSpecTables } from './specs.js';
import { TableMaker } from './table-maker.js';
import { createWebhookTables } from './webhooks.js';

export const firstRelease: Migration = {
  name: '001-first-release',
  async up(schema, engine) {
    const make = new TableMaker(schema, engine);
    await createPacticipantTables(make);
    await createContractTables(make);
    await createEnvironmentTables(make);
    await createSpecTables(make);
    await createWebhookTables(make);
    await createAccessTables(make);
  },
};
