import * as zlib from 'node:zlib';
import { codeOf, messageOf } from '../../contracts/input-error.js';
import { Fault } from '../fault.js';

type Decoder = (bytes: Buffer, options: { maxOutputLength: number }) => Buffer;

/** Zstandard came with Node 22.15. */
const newer: { zstdDecompressSync?: Decoder; gunzipSync: Decoder } = zlib;

/** Some servers send `deflate` without the zlib wrapper, whose first byte ends in 8 (RFC 9110, section 8.4.1.2). */
const inflate: Decoder = (bytes, options) =>
  (bytes.readUInt8(0) & 0x0f) === 8 ? zlib.inflateSync(bytes, options) : zlib.inflateRawSync(bytes, options);

const decoders = new Map<string, Decoder | undefined>([
  ['gzip', zlib.gunzipSync],
  ['x-gzip', zlib.gunzipSync],
  ['deflate', inflate],
  ['br', zlib.brotliDecompressSync],
  ['zstd', newer.zstdDecompressSync],
]);

/** Undoes the codings of a `Content-Encoding` header, the last one first. Names that are no compression are passed over. */
export function decompress(body: Buffer, contentEncoding: string, maxMegabytes: number): Buffer {
  const codings = contentEncoding.split(',').map((coding) => coding.trim().toLowerCase());
  return codings
    .filter((coding) => decoders.has(coding))
    .reduceRight((bytes, coding) => {
      const decode = decoders.get(coding);
      if (!decode) throw new Fault('assertion', `The reply is compressed with ${coding}, which needs a newer Node.`);
      try {
        return decode(bytes, { maxOutputLength: maxMegabytes * 2 ** 20 });
      } catch (error) {
        throw new Fault(
          'assertion',
          codeOf(error) === 'ERR_BUFFER_TOO_LARGE'
            ? `The reply unpacks to more than the limit of ${maxMegabytes} MB.`
            : `The reply says that it is compressed with ${coding}, but cannot be unpacked: ${messageOf(error)}.`,
        );
      }
    }, body);
}
