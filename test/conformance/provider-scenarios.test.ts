import { runFeature } from './gherkin/run-feature.js';
import { providerSteps, worldFor } from './provider-steps.js';

runFeature('V1/http_provider.feature', providerSteps, { createWorld: worldFor('1.0.0') });
runFeature('V2/http_provider.feature', providerSteps, { createWorld: worldFor('2.0.0') });
runFeature('V3/http_provider.feature', providerSteps, { createWorld: worldFor('3.0.0') });
runFeature('V3/message_provider.feature', providerSteps, { createWorld: worldFor('3.0.0') });
runFeature('V4/http_provider.feature', providerSteps, { createWorld: worldFor('4.0') });
runFeature('V4/message_provider.feature', providerSteps, { createWorld: worldFor('4.0') });
