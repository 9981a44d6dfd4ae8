// Reads a project file into a list of named checks. schemas/project-1.json has the file's shape.

import { InputError } from '../../../io/diagnostic.js';
import type { Location, SourceText } from '../../../io/text.js';
import { readYaml } from '../../../io/yaml.js';
import { BATCH_COMMANDS, type BatchCommand, type CheckRequest, flagsOf } from './request.js';

const MAX_CHECKS = 100_000;

export interface PlannedCheck {
  readonly name: string;
  readonly request: CheckRequest;
  readonly location: Location;
}

type Options = CheckRequest['options'];

/**
 * An item of a project's `checks`. One key is a command, with the file as its value, and most others are options.
 * Since `name` is the check's own name, the patterns of the option `--name` are under `naming`.
 */
type ProjectEntry = Options & Partial<Record<BatchCommand | 'name', string>> & { naming?: Record<string, string> };

interface Project {
  /** Options for every `check` and `audit` that does not give them itself. */
  readonly limits?: Options;
  readonly checks: readonly ProjectEntry[];
}

function commandOf(entry: ProjectEntry, location: Location): BatchCommand {
  const commands = BATCH_COMMANDS.filter((command) => command in entry);
  if (commands.length !== 1)
    throw new InputError(`a check needs just one of ${BATCH_COMMANDS.join(', ')}, with its file`, location);
  return commands[0];
}

/** A check that has no name is called by its command line. A sweep is left out, since each value is named later. */
function defaultNameOf(command: BatchCommand, file: string | undefined, options: Options): string {
  const flags = Object.entries(options)
    .filter(([key]) => key !== 'sweep')
    .map(([key, value]) => (value === 'true' ? `--${key}` : `--${key} ${value}`));
  return [command, file, ...flags].filter(Boolean).join(' ');
}

function planCheck(entry: ProjectEntry, limits: Options, location: Location): PlannedCheck {
  const command = commandOf(entry, location);
  const file = entry[command] || undefined;
  const notOptions = [command, 'name', 'naming'];
  const ownOptions = Object.fromEntries(
    Object.entries<Options[string]>(entry).filter(([key]) => !notOptions.includes(key)),
  );
  const options = command === 'lint' ? { ...ownOptions } : { ...limits, ...ownOptions };
  if (entry.naming) options.name = Object.entries(entry.naming).map(([role, pattern]) => `${role}=${pattern}`);
  const name = entry.name ?? defaultNameOf(command, file, ownOptions);
  return { name, request: { command, file, options }, location };
}

/**
 * Makes each value of a sweep a check of its own, so that they run side by side. There may be at most `room` of them.
 * This parses all the options, so a bad one is refused before anything is run.
 */
function expandSweep(check: PlannedCheck, locate: (key: string) => Location, room: number): PlannedCheck[] {
  const { request } = check;
  const { sweep } = flagsOf(request, locate);
  if (sweep === undefined) return [check];
  const { name, from, to } = sweep;
  const fits = from <= to && to - from < room;
  if (!fits)
    throw new InputError(`a sweep must go upwards, and a project has at most ${MAX_CHECKS} checks`, locate('sweep'));
  const values = Array.from({ length: to - from + 1 }, (_, index) => from + index);
  return values.map((value) => ({
    ...check,
    name: `${check.name} with ${name} = ${value}`,
    request: { ...request, options: { ...request.options, sweep: `${name}=${value}..${value}` } },
  }));
}

export function readProject(source: SourceText): PlannedCheck[] {
  const { value: project, locate } = readYaml<Project>(source, 'project-1.json');
  const { limits = {} } = project;
  const checksByName = new Map<string, PlannedCheck>();
  for (const [index, entry] of project.checks.entries()) {
    const location = locate('checks', index);
    const locateOption = (key: string): Location =>
      key in limits && !(key in entry) ? locate('limits', key) : locate('checks', index, key);
    const room = MAX_CHECKS - checksByName.size;
    for (const check of expandSweep(planCheck(entry, limits, location), locateOption, room)) {
      if (checksByName.has(check.name))
        throw new InputError(`two checks are called \`${check.name}\``, location, 'Give each a `name` of its own.');
      checksByName.set(check.name, check);
    }
  }
  return [...checksByName.values()];
}
