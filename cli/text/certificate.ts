// What is said of a certificate: that it was written, and what it was checked against.

import type { CheckedSubject } from '../../api/layouts/subject.js';
import { flagOf } from '../options/flags.js';

/** Nothing, if no certificate was asked for. */
export function certificateText(certified: boolean | undefined, folder: string | undefined): string[] {
  if (certified === undefined) return [];
  return [certified ? `The certificate is in ${folder}.` : 'A limit was reached before the certificate was written.'];
}

/** The certificate chose these, so the reader has to see them. They are quoted, since they may hold any characters. */
export function subjectText({ files, options }: CheckedSubject): string[] {
  const { naming = {}, derive, ...rest } = options;
  const flags = [
    ...(derive ? [flagOf('derive')] : []),
    ...Object.entries(naming).map(([role, pattern]) => `--name ${JSON.stringify(`${role}=${pattern}`)}`),
    ...Object.entries(rest).flatMap(([key, values]) =>
      [values].flat().map((value) => `${flagOf(key)} ${JSON.stringify(value)}`),
    ),
  ];
  return [
    ...Object.entries(files).map(([role, name]) => `${role}: ${JSON.stringify(name)}`),
    ...(flags.length > 0 ? [`options: ${flags.join(' ')}`] : []),
  ];
}
