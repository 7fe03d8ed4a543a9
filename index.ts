export { InputError } from './contracts/input-error.js';
export { BrokerClient } from './client/broker-client.js';
export type { BrokerClientOptions, BrokerMethod, BrokerRequestOptions } from './client/broker-client.js';
export { BrokerError } from './client/broker-error.js';
export type { DeploymentPlan, PacticipantVersion, PlanQuestion } from './client/deployment-plan.js';
export type { Deployment, Release, Undeployment } from './client/deployments.js';
export type { PactPublication } from './client/pact-publication.js';
export type { DeployQuestion, DeployVerdict, RefusalReason, VersionSelector } from './client/verdict.js';
