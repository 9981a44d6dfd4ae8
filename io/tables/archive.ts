// An .xlsx file is a zip archive of XML parts. A part refers to other parts through a list of relationships, which is
// kept in the folder `_rels` beside it. This unpacks the archive and follows those references.

import { posix } from 'node:path';
import type * as Zip from 'fflate';
import { InputError, messageOfError } from '../diagnostic.js';
import { decodeSource } from '../files.js';
import { loadLibrary } from '../libraries.js';
import { readXml, type Xml } from '../xml.js';

/** A small archive can unpack to a huge one, so the sizes are checked first. */
export const MAX_UNPACKED_MEGABYTES = 64;
export const MAX_UNPACKED_BYTES = MAX_UNPACKED_MEGABYTES * 2 ** 20;

export interface Relationship {
  readonly id?: string;
  /** The last word of the URL that gives its type, such as `styles`. */
  readonly type?: string;
  /** The name of the part that it leads to. */
  readonly target: string;
}

export function isZip(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, 4) === 'PK\x03\x04';
}

export class OfficeArchive {
  private readonly parts: ReadonlyMap<string, Uint8Array>;

  constructor(
    private readonly path: string,
    bytes: Buffer,
  ) {
    try {
      this.parts = unpackXmlParts(bytes);
    } catch (error) {
      throw new InputError(`cannot read ${path} as a workbook: ${messageOfError(error)}`);
    }
  }

  /** The root element of a part, if the archive has that part. */
  readPart(name: string): Xml | undefined {
    const bytes = this.parts.get(name);
    return bytes && readXml(decodeSource(`${this.path}/${name}`, Buffer.from(bytes)));
  }

  /** What a part refers to. The empty name stands for the archive as a whole. */
  relationshipsOf(name: string): Relationship[] {
    const folder = posix.dirname(name);
    const list = this.readPart(posix.join(folder, '_rels', `${posix.basename(name)}.rels`));
    return (list?.all('Relationship') ?? []).map((element) => ({
      id: element.attributes.Id,
      type: element.required('Type').split('/').at(-1),
      // A target is relative to the folder, or starts with a slash. The names of parts never do.
      target: posix.resolve('/', folder, element.required('Target')).slice(1),
    }));
  }
}

function unpackXmlParts(bytes: Buffer): Map<string, Uint8Array> {
  let total = 0;
  const filter = ({ name, originalSize, size }: Zip.UnzipFileInfo): boolean => {
    if (!/\.(xml|rels)$/i.test(name)) return false;
    total += Math.max(originalSize, size);
    if (total > MAX_UNPACKED_BYTES) throw new Error(`it unpacks to more than ${MAX_UNPACKED_MEGABYTES} MB`);
    return true;
  };
  const { unzipSync } = loadLibrary<typeof Zip>('fflate');
  return new Map(Object.entries(unzipSync(bytes, { filter })));
}
