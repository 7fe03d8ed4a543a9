import { writeBillingPact } from './billing/write-pact.js';
import { writeWebPact } from './web/write-pact.js';

process.env.PACT_DO_NOT_TRACK = 'true';
const [folder = 'pacts'] = process.argv.slice(2);
await writeWebPact(folder);
await writeBillingPact(folder);
console.log(`The pacts of web and billing are in ${folder}.`);
