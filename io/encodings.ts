// Turns the bytes of a file into text. Files come from many editors and spreadsheets, so the encoding is guessed.

import type iconv from 'iconv-lite';
import { loadLibrary } from './libraries.js';

/** Decodes UTF-16 in either byte order, or else UTF-8. Bytes that are not valid UTF-8 are taken for Windows-1252. */
export function decodeText(bytes: Buffer): string {
  const utf16 = utf16VariantOf(bytes);
  if (utf16 !== undefined) return decodeAs(bytes, utf16);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return decodeAs(bytes, 'windows-1252');
  }
}

/** UTF-16 shows in its byte order mark, or in the zero byte that it gives a first character from ASCII. */
function utf16VariantOf([first, second]: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return undefined;
}

function decodeAs(bytes: Buffer, encoding: string): string {
  return loadLibrary<typeof iconv>('iconv-lite').decode(bytes, encoding);
}

/** Whether the bytes are ASCII with no zero among them, so that each is one character and none needs decoding. */
export function isPlainAscii(bytes: Buffer): boolean {
  return bytes.every((byte) => byte > 0 && byte < 128);
}
