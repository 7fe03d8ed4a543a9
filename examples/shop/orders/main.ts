import { parseArgs } from 'node:util';
import { startOrders } from './start.js';

const { values } = parseArgs({
  options: { port: { type: 'string', default: '8080' }, drop: { type: 'string', multiple: true } },
});
const orders = await startOrders(
  { droppedFromRest: values.drop, droppedFromGraphql: values.drop },
  Number(values.port),
);
console.log(`orders is listening on ${orders.url}`);
