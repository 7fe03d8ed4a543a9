import { DOMParser } from '@xmldom/xmldom';

const tidy = (node) => node.textContent.replace(/\s+/g, ' ').trim();

/** A page or a badge as a browser without scripts gets it. */
export async function visit(broker, path, headers = {}) {
  const reply = await broker.send('GET', path, undefined, { accept: 'text/html,*/*;q=0.8', ...headers });
  const [type] = reply.headers.get('content-type').split(';');
  // xmldom warns of what HTML allows, such as an attribute with no value.
  const onError = (level, message) => {
    if (level !== 'warning') throw new Error(`${path}: ${message}`);
  };
  const document = new DOMParser({ onError }).parseFromString(reply.text, type);
  const tags = (name, within = document) => [...within.getElementsByTagName(name)];
  const withClass = (names) => [...document.getElementsByClassName(names)];
  const cellsOf = (row) => [...row.childNodes].map(tidy);
  return {
    status: reply.status,
    headers: reply.headers,
    source: reply.text,
    text: tidy(document.documentElement),
    tags,
    withClass,
    textsOf: (names) => withClass(names).map(tidy),
    /** Where the first link with this text leads. */
    link(text) {
      const href = tags('a')
        .find((each) => tidy(each) === text)
        ?.getAttribute('href');
      return href && new URL(href, new URL(path, broker.url)).href;
    },
    /** The rows of the table that has a column with this title, its head first. */
    table: (title) =>
      tags('table')
        .map((table) => tags('tr', table).map(cellsOf))
        .find(([head]) => head.includes(title)) ?? [],
  };
}
