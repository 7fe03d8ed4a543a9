/** The facts of a matrix reply that a pipeline acts on. */
export const factsOf = ({ summary, reasons }) => ({
  deployable: summary.deployable,
  reasons: reasons.map(({ kind, message }) => `${kind}: ${message.split('\n')[0]}`),
});

export const yes = { deployable: true, reasons: [] };

export const rowsOf = ({ matrix }) =>
  matrix.map(
    ({ consumer, provider, verificationResult }) =>
      `${consumer.name} ${consumer.version.number}, ${provider.name} ${provider.version?.number ?? '-'}: ${verificationResult?.success ?? 'unknown'}`,
  );

/** The notices that add something to the headline and the reasons. */
export const remarksOf = ({ notices }) => notices.filter(({ restates }) => !restates).map(({ text }) => text);

/** `q('web 1', 'orders')` is the Rack-style query for those selectors. */
export const q = (...selectors) =>
  selectors
    .map((selector) => selector.split(' '))
    .map(([name, version]) => `q[][pacticipant]=${name}${version ? `&q[][version]=${version}` : ''}`)
    .join('&');
