import { bufferOf, decodeBody } from '../charsets.js';
import { parseMediaType } from '../media-type.js';
import { embeddedJson } from '../reading/body.js';
import { readXml } from './xml-tree.js';

/** How the first bytes of each format look in hex, its media type, and the other types that start that way. */
const SIGNATURES: readonly (readonly [start: RegExp, type: string, others?: RegExp])[] = [
  [/^ffd8ff/, 'image/jpeg', /^image\/jpg$/],
  [/^89504e470d0a1a0a/, 'image/png'],
  [/^474946383[79]61/, 'image/gif'],
  [/^52494646.{8}57454250/, 'image/webp'],
  [/^424d.{8}00000000/, 'image/bmp'],
  [/^(49492a00|4d4d002a)/, 'image/tiff'],
  [/^00000100/, 'image/vnd.microsoft.icon', /^image\/x-icon$/],
  [/^.{8}6674797061766966/, 'image/avif'],
  [/^.{8}6674797068656963/, 'image/heic'],
  [/^.{8}66747970/, 'video/mp4', /^(audio\/mp4|video\/quicktime)$/],
  [/^1a45dfa3/, 'video/webm', /^(audio\/webm|video\/x-matroska)$/],
  [/^(4944330[2-4]|fff[23b])/, 'audio/mpeg'],
  [/^52494646.{8}57415645/, 'audio/wav', /^audio\/(x-wav|wave|vnd\.wave)$/],
  [/^4f67675300/, 'audio/ogg', /\/ogg$/],
  [/^664c6143/, 'audio/flac'],
  [/^255044462d/, 'application/pdf'],
  [/^504b0(304|506)/, 'application/zip', /zip(-compressed)?$|openxmlformats|opendocument|java-archive/],
  [/^d0cf11e0a1b11ae1/, 'application/x-ole-storage', /^application\/(msword|vnd\.ms-)/],
  [/^1f8b/, 'application/gzip', /^application\/x-gzip$/],
  [/^28b52ffd/, 'application/zstd'],
  [/^377abcaf271c/, 'application/x-7z-compressed'],
  [/^0061736d/, 'application/wasm'],
  [/^774f4646/, 'font/woff'],
  [/^774f4632/, 'font/woff2'],
];

/** The `contentType` rule looks at the content itself, whatever a header calls it. */
export function unmetContentType(wanted: string, bytes: Uint8Array): string | undefined {
  const { essence, format } = parseMediaType(wanted);
  const start = bufferOf(bytes).toString('hex', 0, 16);
  const [, type, others] = SIGNATURES.find(([signature]) => signature.test(start)) ?? [];
  const holds = (): boolean => {
    if (essence === 'application/octet-stream') return true;
    if (type !== undefined) return type === essence || others?.test(essence) === true;
    const text = decodeBody(bytes, wanted);
    if (text === undefined || text.includes('\0')) return false;
    if (format === 'json') return embeddedJson(text) !== undefined;
    if (format === 'xml') return typeof readXml(text) !== 'string';
    return essence === 'text/html' ? /^\s*</.test(text) : format === 'text' || format === 'form';
  };
  return bytes.length > 0 && holds() ? undefined : `content of type ${essence}${type ? ` and not ${type}` : ''}`;
}
