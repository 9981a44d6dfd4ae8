// A project file, as a list of named checks. schemas/project-1.json has the shape.

import { InputError } from '../../../io/diagnostic.js';
import type { Location, SourceText } from '../../../io/text.js';
import { readYaml } from '../../../io/yaml.js';
import { COMMAND_NAMES, flagsOf, type Request } from './request.js';

const MAX_CHECKS = 100_000;

export interface PlannedCheck {
  readonly name: string;
  readonly request: Request;
  readonly location: Location;
}

interface Project {
  readonly limits?: Record<string, string>;
  readonly checks: readonly (Request['options'] &
    Partial<Record<Request['command'] | 'name', string>> & { naming?: Record<string, string> })[];
}

/** Each value of a sweep is a check of its own, so that they run side by side. */
function swept(check: PlannedCheck, locate: (key: string) => Location, room: number): PlannedCheck[] {
  const { request } = check;
  const { sweep } = flagsOf(request, locate);
  if (sweep === undefined) return [check];
  const { name, from, to } = sweep;
  if (!(from <= to && to - from < room))
    throw new InputError(`a sweep must go upwards, and a project has at most ${MAX_CHECKS} checks`, locate('sweep'));
  return Array.from({ length: to - from + 1 }, (_, index) => from + index).map((value) => ({
    ...check,
    name: `${check.name} with ${name} = ${value}`,
    request: { ...request, options: { ...request.options, sweep: `${name}=${value}..${value}` } },
  }));
}

export function readProject(source: SourceText): PlannedCheck[] {
  const { value, locate } = readYaml<Project>(source, 'project-1.json');
  const planned = new Map<string, PlannedCheck>();
  for (const [index, { name, naming, ...entry }] of value.checks.entries()) {
    const location = locate('checks', index);
    const [command, another] = COMMAND_NAMES.filter((each) => each in entry);
    if (command === undefined || another !== undefined)
      throw new InputError(`a check needs just one of ${COMMAND_NAMES.join(', ')}, with its file`, location);
    const { [command]: file, ...own } = entry as Record<string, string>;
    const options = {
      ...(command === 'lint' ? {} : value.limits),
      ...own,
      ...(naming && { name: Object.entries(naming).map((pair) => pair.join('=')) }),
    };
    const given = Object.entries(own).map(([key, text]) => `--${key}${text === 'true' ? '' : ` ${text}`}`);
    const title =
      name ?? [command, file, ...given.filter((each) => !each.startsWith('--sweep'))].filter(Boolean).join(' ');
    const check = { name: title, request: { command, file: file || undefined, options }, location };
    const at = (key: string): Location =>
      key in (value.limits ?? {}) && !(key in own) ? locate('limits', key) : locate('checks', index, key);
    for (const each of swept(check, at, MAX_CHECKS - planned.size)) {
      if (planned.has(each.name))
        throw new InputError(`two checks are called \`${each.name}\``, location, 'Give each a `name` of its own.');
      planned.set(each.name, each);
    }
  }
  return [...planned.values()];
}
