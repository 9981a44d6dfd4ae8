// Finds and reads the files that a check needs, for its job to carry.

import { createHash } from 'node:crypto';
import { isAbsolute, join } from 'node:path';
import { FILE_OPTIONS } from '../../../api/traces/provenance.js';
import { carriedName } from '../../../io/carried.js';
import { InputError } from '../../../io/diagnostic.js';
import { decodeSource, identityOf, readBytes } from '../../../io/files.js';
import type { Location } from '../../../io/text.js';
import { loadsIn } from '../../../lang/verify/script/loading.js';
import type { Job } from './job.js';
import type { PlannedCheck } from './project.js';

/** Each file is read once, so all the checks of a batch see the same version of it. */
export class ProjectFiles {
  private readonly contents = new Map<string, string>();
  private readonly loads = new Map<string, string[]>();

  constructor(private readonly folder: string) {}

  pathOf(name: string): string {
    return isAbsolute(name) ? name : join(this.folder, name);
  }

  /** Throws `InputError` if a file that the check names cannot be read. */
  jobOf({ request, location }: PlannedCheck): Job {
    const { command, file, options } = request;
    const names = new Set([file ?? []].flat().map(carriedName));
    for (const name of command === 'check' ? names : [])
      for (const each of this.loadedBy(name, location)) names.add(each);
    for (const name of FILE_OPTIONS.flatMap((key) => options[key] ?? [])) names.add(carriedName(name));
    return { ...request, files: Object.fromEntries([...names].map((name) => [name, this.read(name, location)])) };
  }

  private read(name: string, location: Location): string {
    const content = this.contents.get(name) ?? readBytes(this.pathOf(name), location).toString('base64');
    this.contents.set(name, content);
    return content;
  }

  private loadedBy(name: string, location: Location): string[] {
    const names = this.loads.get(name) ?? this.findLoads(name, Buffer.from(this.read(name, location), 'base64'));
    this.loads.set(name, names);
    return names;
  }

  private findLoads(name: string, bytes: Buffer): string[] {
    try {
      return loadsIn(decodeSource(name, bytes))
        .flatMap((candidates) => candidates.find((each) => identityOf(this.pathOf(each))) ?? [])
        .map(carriedName);
    } catch (error) {
      // The job meets the same error, and reports it.
      if (error instanceof InputError) return [];
      throw error;
    }
  }
}

export function hashOf({ command, file, options, files }: Job, build: string): string {
  const sorted = (record: object): unknown[] => Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1));
  return createHash('sha256')
    .update(JSON.stringify([build, command, file, sorted(options), sorted(files)]))
    .digest('hex');
}
