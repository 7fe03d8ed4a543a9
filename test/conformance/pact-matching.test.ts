import { matchingSteps, mockServerSteps } from './gherkin/matching-steps.js';
import { runFeature } from './gherkin/run-feature.js';

runFeature('V3/matching_rules.feature', matchingSteps);
runFeature('V3/http_matching.feature', matchingSteps);
runFeature('V4/matching_rules.feature', matchingSteps);
runFeature('V2/http_consumer.feature', mockServerSteps);

// These check a consumer library's report on its test, and the pact file that it writes.
runFeature('V1/http_consumer.feature', mockServerSteps, {
  leaveOut: [
    'When all requests are made to the mock server',
    'When not all requests are made to the mock server',
    'When an unexpected request is made to the mock server',
    'Request with query parameters',
    'Request with invalid query parameters',
    'Request with invalid path',
    'Request with invalid method',
    'Request with headers',
    'Request with invalid headers',
    'Request with body',
    'Request with invalid body',
    'Request with the incorrect type of body contents',
  ],
});
