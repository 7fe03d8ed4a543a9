import { createContext, type ComponentChildren, type VNode } from 'preact';
import { useContext } from 'preact/hooks';
import { renderToString } from 'preact-render-to-string';
import { Links } from '../http/links.js';
import type { Reply } from '../http/route.js';
import { assetPath } from './assets.js';

const sections = {
  Overview: '/',
  'Can I deploy': '/can-i-deploy',
  Plan: '/deployment-plan',
  Services: '/pacticipants',
  Environments: '/environments',
  Network: '/network',
};

const headers = {
  'content-security-policy':
    "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
  'referrer-policy': 'same-origin',
  vary: 'accept',
};

const PageLinks = createContext(new Links(''));

export const useLinks = (): Links => useContext(PageLinks);

/** Pages link by path, so that they work under every name by which the broker can be reached. */
export const pathsOf = ({ base }: Links): Links => new Links(base.replace(/^https?:\/\/[^/]*/, ''));

interface Frame {
  readonly title: string;
  readonly section?: keyof typeof sections;
  readonly status?: number;
}

export function page(brokerLinks: Links, { title, section, status = 200 }: Frame, content: ComponentChildren): Reply {
  const links = pathsOf(brokerLinks);
  const document: VNode = (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{`${title} · Troth`}</title>
        <link rel="icon" href={links.at(assetPath('icon.svg'))} />
        <link rel="stylesheet" href={links.at(assetPath('troth.css'))} />
        <script type="module" src={links.at(assetPath('troth.js'))} />
      </head>
      <body>
        <header class="top">
          <div>
            <a class="skip" href="#content">
              Skip to the content
            </a>
            <a class="brand" href={links.at('/')}>
              <img src={links.at(assetPath('icon.svg'))} alt="" width={26} height={26} />
              Troth
            </a>
            <nav aria-label="Sections">
              {Object.entries(sections).map(([name, path]) => (
                <a href={links.at(path)} aria-current={name === section ? 'true' : undefined}>
                  {name}
                </a>
              ))}
            </nav>
          </div>
        </header>
        <main id="content">
          <PageLinks.Provider value={links}>{content}</PageLinks.Provider>
        </main>
      </body>
    </html>
  );
  return {
    status,
    contentType: 'text/html;charset=utf-8',
    headers,
    body: `<!doctype html>${renderToString(document)}`,
  };
}
