import { renderToString } from 'preact-render-to-string';
import { printable } from '../../contracts/text.js';
import type { Reply } from '../http/route.js';
import type { State } from './state.js';
import { shortened, widthOf } from './text-width.js';

const colours: Readonly<Record<State, string>> = {
  passed: '#1a7f45',
  failed: '#c62832',
  unknown: '#8f6200',
  neutral: '#686e7e',
};

export function badge(label: string, message: string, state: State): Reply {
  // XML has no way to write most control characters, nor the two non-characters.
  const subject = shortened(printable(label).replace(/[\ufffe\uffff]/g, '\ufffd'), 80);
  const [left = 0, right = 0] = [subject, message].map((text) => Math.ceil(widthOf(text) * 11) + 14);
  const words = `${subject}: ${message}`;
  const svg = (
    <svg xmlns="http://www.w3.org/2000/svg" width={left + right} height={20} role="img" aria-label={words}>
      <title>{words}</title>
      <rect width={left + right} height={20} rx={4} fill="#3d4252" />
      <path d={`M${left} 0h${right - 4}a4 4 0 0 1 4 4v12a4 4 0 0 1-4 4H${left}z`} fill={colours[state]} />
      <g fill="#fff" font-family="Verdana,DejaVu Sans,sans-serif" font-size={11} text-anchor="middle">
        <text x={left / 2} y={14}>
          {subject}
        </text>
        <text x={left + right / 2} y={14}>
          {message}
        </text>
      </g>
    </svg>
  );
  const headers = { 'content-security-policy': "default-src 'none'" };
  return { status: 200, contentType: 'image/svg+xml;charset=utf-8', headers, body: renderToString(svg) };
}
