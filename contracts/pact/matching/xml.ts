import type { Matcher } from '../model.js';
import { butGot, type Differences, type Path } from './differences.js';
import { unmetSize } from './json.js';
import type { RuleScope } from './rule-scope.js';
import { compareValue } from './values.js';
import { resolveXmlSelector } from './xml-selectors.js';
import { readXml, type XmlElement } from './xml-tree.js';

export function compareXml(
  expected: string,
  actual: string,
  scope: RuleScope,
  parent: Path,
  differences: Differences,
): void {
  const [example, root] = [readXml(expected), readXml(actual)];
  // An example that is not XML, such as an HTML page, can only be compared as text.
  if (typeof example === 'string') {
    compareValue(expected, actual, scope.rules, 'text', parent, differences);
    return;
  }
  if (typeof root === 'string') {
    differences.add(parent, expected, actual, `The body is not valid XML: ${root}.`);
    return;
  }
  const path = { parent, step: example.name };
  if (example.identity !== root.identity) {
    const message = `Expected the element <${example.identity}>, but got <${root.identity}>.`;
    differences.add(path, example.identity, root.identity, message);
    return;
  }
  const resolved = scope.withSelectors((selector) => resolveXmlSelector(selector, example));
  compareElement(example, root, scopesOf(resolved, example.name, 0), path, differences, true);
}

interface ElementScope {
  readonly scope: RuleScope;
  /** Those written for this element. */
  readonly own: readonly Matcher[];
}

function scopesOf(parent: RuleScope, name: string, index: number): ElementScope {
  const scope = parent.child(name).child(index);
  return { scope, own: scope.isDirect ? scope.rules.flatMap((rule) => rule.matchers) : [] };
}

/** `countsChildren`: a size in its rule is that of its children, and not the number of its like. */
function compareElement(
  expected: XmlElement,
  actual: XmlElement,
  { scope, own }: ElementScope,
  parent: Path,
  differences: Differences,
  countsChildren: boolean,
): void {
  const compareText = (step: string, example: string, text: string): void =>
    compareValue(example, text, scope.child(step).rules, 'text', { parent, step }, differences);
  const absent = (step: string, example: string, what: string): void =>
    differences.add({ parent, step }, example, undefined, `Expected the ${what}, but it is missing.`);
  const extra = (step: string, value: string, what: string): void =>
    differences.add({ parent, step }, undefined, value, `Did not expect the ${what}.`);

  for (const { name, identity, value } of expected.attributes) {
    const found = actual.attributes.find((attribute) => attribute.identity === identity);
    if (found) compareText(`@${name}`, value, found.value);
    else absent(`@${name}`, value, `attribute ${identity}`);
  }
  for (const { name, identity, value } of differences.allowsExtras ? [] : actual.attributes) {
    if (!expected.attributes.some((each) => each.identity === identity))
      extra(`@${name}`, value, `attribute ${identity}`);
  }
  if (expected.text || actual.text || scope.child('#text').isDirect) compareText('#text', expected.text, actual.text);

  const size =
    countsChildren && expected.children.length > 0 && unmetSize(own, actual.children.length, 'child element');
  if (size)
    differences.add(parent, expected.children.length, actual.children.length, butGot(size, actual.children.length));

  const [wanted, given] = [groupsOf(expected), groupsOf(actual)];
  for (const [identity, examples] of wanted) {
    const elements = given.get(identity);
    if (elements) compareGroup(examples, elements, scope, parent, differences);
    else absent(examples[0].name, `<${identity}>`, `element <${identity}>`);
  }
  // The specification reads a type rule on an element as "a list of these children", which allows no others.
  if (differences.allowsExtras && !own.some(({ kind }) => kind === 'type')) return;
  for (const [identity, [{ name }]] of given) {
    if (!wanted.has(identity)) extra(name, `<${identity}>`, `element <${identity}>`);
  }
}

type Group = [XmlElement, ...XmlElement[]];

function groupsOf({ children }: XmlElement): Map<string, Group> {
  const groups = new Map<string, Group>();
  for (const child of children) {
    const group = groups.get(child.identity);
    if (group) group.push(child);
    else groups.set(child.identity, [child]);
  }
  return groups;
}

/** Children of one name are compared in order. Under a type rule there may be any number of them. */
function compareGroup(
  examples: Group,
  elements: Group,
  outer: RuleScope,
  parent: Path,
  differences: Differences,
): void {
  const [first] = examples;
  const path = { parent, step: first.name };
  const { scope, own } = scopesOf(outer, first.name, -1);
  const isList = scope.rules.some(({ matchers }) => matchers.some(({ kind }) => kind === 'type'));
  const countsChildren = examples.length === 1 && groupsOf(first).size === 1;
  const isShort = elements.length < examples.length;
  const isLong = elements.length > examples.length && !differences.allowsExtras;
  const exact = isShort || isLong ? `${examples.length} of <${first.name}>` : undefined;
  const demand = isList ? !countsChildren && unmetSize(own, elements.length, `<${first.name}> element`) : exact;
  if (demand) differences.add(path, examples.length, elements.length, butGot(demand, elements.length));
  elements.forEach((element, index) => {
    const example = examples[index] ?? (isList ? first : undefined);
    const at = elements.length > 1 ? { parent: path, step: index } : path;
    if (example) compareElement(example, element, scopesOf(outer, first.name, index), at, differences, countsChildren);
  });
}
