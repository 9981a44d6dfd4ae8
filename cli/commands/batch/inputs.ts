// Finds and reads the files that a check needs, so that its job can carry them.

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
  /** By a file's name in the project, its content in base 64. */
  private readonly contents = new Map<string, string>();
  /** By a specification's name, the names of the files that it loads directly. */
  private readonly loads = new Map<string, string[]>();

  /** `folder` holds the project file. Names in the project are relative to it. */
  constructor(private readonly folder: string) {}

  pathOf(name: string): string {
    return isAbsolute(name) ? name : join(this.folder, name);
  }

  /** Throws `InputError` if a file that the check names cannot be read. */
  jobOf(check: PlannedCheck): Job {
    const files = [...this.filesNeededBy(check)].map((name) => [name, this.read(name, check.location)]);
    return { ...check.request, files: Object.fromEntries(files) };
  }

  /** The check's own file, all that it loads directly or not, and the files that its options name. */
  private filesNeededBy({ request, location }: PlannedCheck): Set<string> {
    const { command, file, options } = request;
    const names = new Set<string>();
    if (file !== undefined) names.add(carriedName(file));
    if (command === 'check') {
      // A loop over a set also visits what is added to it on the way.
      for (const name of names) {
        for (const loaded of this.loadedBy(name, location)) names.add(loaded);
      }
    }
    for (const name of FILE_OPTIONS.flatMap((key) => options[key] ?? [])) names.add(carriedName(name));
    return names;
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

  /** A `load` may mean one of several files, and takes the first that exists. One that finds none carries nothing. */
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
