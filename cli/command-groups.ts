/** The order in which help and the reference list the commands. */
const groups = {
  'Publish and verify': 'publish publish-spec publish-operations verify verification-required',
  'Gate a release': 'can-i-deploy can-i-merge plan approve',
  'Record what is live': 'record-deployment record-undeployment record-release record-support-ended',
  'Work without a broker': 'diff check stub',
  'Run a broker': 'serve token import export clean',
  Environments: 'create-environment update-environment describe-environment list-environments delete-environment',
  'Pacticipants and versions': `create-or-update-pacticipant describe-pacticipant list-pacticipants
    create-or-update-version describe-version create-version-tag delete-branch list-latest-pact-versions`,
  Webhooks: 'create-webhook create-or-update-webhook test-webhook generate-uuid',
};

export function inGroups(names: readonly string[]): { name: string; group: string }[] {
  const listed = Object.entries(groups).flatMap(([group, members]) =>
    members.split(/\s+/).map((name) => ({ name, group })),
  );
  const others = names
    .filter((name) => !listed.some((each) => each.name === name))
    .map((name) => ({ name, group: 'Other' }));
  return [...listed.filter(({ name }) => names.includes(name)), ...others];
}
