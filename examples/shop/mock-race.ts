const ATTEMPTS = 5;

/**
 * On a busy machine, the mock server of Pact JS 16.3 to 16.5 may be asked what it received before it has noted a request
 * that it answered. Tests that fail in just that way are run again. A request that is never sent fails every time.
 */
export async function despiteMockRace(tests: () => Promise<void>, attempt = 1): Promise<void> {
  try {
    await tests();
  } catch (error) {
    if (attempt === ATTEMPTS || !String(error).includes('expected but not received')) throw error;
    await despiteMockRace(tests, attempt + 1);
  }
}
