import { servedBroker } from '../running/processes.js';

/** Webhooks may go to loopback, and one that a dead process had taken falls due again in two seconds. */
const environment = {
  PACT_BROKER_LOG_LEVEL: 'error',
  PACT_BROKER_WEBHOOK_HOST_WHITELIST: '127.0.0.1',
  PACT_BROKER_WEBHOOK_SCHEME_WHITELIST: 'http',
  PACT_BROKER_WEBHOOK_HTTP_METHOD_WHITELIST: 'POST',
  PACT_BROKER_WEBHOOK_RETRY_SCHEDULE: '1 '.repeat(100),
  TROTH_WEBHOOK_TIMEOUT_SECONDS: '1',
};

/** A broker process. `kill` resolves when it is dead. */
export async function replicaOn(databaseUrl) {
  const broker = await servedBroker(environment, databaseUrl);
  return { ...broker, kill: () => broker.child.kill('SIGKILL') && broker.exited };
}
