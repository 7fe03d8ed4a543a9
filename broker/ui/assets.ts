import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { route, type Route } from '../http/route.js';

const contentTypes = { 'troth.css': 'text/css', 'troth.js': 'text/javascript', 'icon.svg': 'image/svg+xml' };

interface Asset {
  readonly body: Buffer;
  readonly hash: string;
}

const loaded = new Map<string, Asset>();

function load(name: string): Asset {
  let asset = loaded.get(name);
  if (asset === undefined) {
    const body = readFileSync(new URL(`assets/${name}`, import.meta.url));
    loaded.set(name, (asset = { body, hash: createHash('sha256').update(body).digest('hex').slice(0, 10) }));
  }
  return asset;
}

/** It changes with the content, so a browser may keep what it fetched. */
export const assetPath = (name: keyof typeof contentTypes): string => `/assets/${name}?v=${load(name).hash}`;

export const assetRoutes: Route[] = Object.entries(contentTypes).map(([name, type]) =>
  route('GET', `/assets/${name}`, {
    summary: 'A file that the web pages use',
    access: 'open',
    handle({ query }) {
      const { body, hash } = load(name);
      // During an upgrade, an old replica may be asked for a new replica's file.
      const caching = query.get('v') === hash ? 'public, max-age=31536000, immutable' : 'no-cache';
      return { status: 200, contentType: `${type};charset=utf-8`, headers: { 'cache-control': caching }, body };
    },
  }),
);
