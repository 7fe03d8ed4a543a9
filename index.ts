export { InputError } from './contracts/input-error.js';
export { BrokerClient } from './client/broker-client.js';
export type { BrokerClientOptions, BrokerMethod, BrokerRequestOptions } from './client/broker-client.js';
export { BrokerError } from './client/broker-error.js';
export type { DeploymentPlan, PacticipantVersion, PlanQuestion } from './client/deployment-plan.js';
export type { Deployment, Release, Undeployment } from './client/deployments.js';
export type { PactPublication } from './client/pact-publication.js';
export type { DeployQuestion, DeployVerdict, RefusalReason, VersionSelector } from './client/verdict.js';
export { checkContract, diffSpecs } from './contracts/analysis/reports.js';
export type { CheckReport, DiffReport, InteractionReport } from './contracts/analysis/reports.js';
export type { Change, CheckOutcome, CheckProblem, Severity } from './contracts/findings.js';
export { verifyProvider } from './verifier/verify-provider.js';
export type {
  ConsumerVersionSelector,
  MessageHandler,
  MessageRequest,
  ProviderMessage,
  ProviderRequest,
  StateHandler,
  StateParams,
  VerificationProgress,
  VerifyOptions,
} from './verifier/options.js';
export type {
  FailureCategory,
  InteractionResult,
  PactResult,
  VerificationMismatch,
  VerificationResult,
} from './verifier/results.js';
export { startBroker } from './broker/start.js';
export type { BrokerOptions, RunningBroker } from './broker/start.js';
export { startStub } from './stub/start-stub.js';
export type { FaultConfig, StubFault } from './stub/faults/config.js';
export type { Stub, StubOptions } from './stub/options.js';
export type { StubRequest } from './stub/request-log.js';
