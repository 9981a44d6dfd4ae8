// Checks a value that was read from YAML or JSON against one of the JSON schemas in `schemas/`, and turns the first
// mismatch into an error that points at its place in the file.

import type { ErrorObject, ValidateFunction } from 'ajv';
import { InputError } from './diagnostic.js';
import { loadLibrary } from './libraries.js';
import { packagePath } from './package.js';
import { required } from './required.js';
import { didYouMean } from './spelling.js';
import type { Location } from './text.js';

/** Finds the place in a file that a path of keys and indexes leads to, or as much of the path as exists. */
export type Locate = (...path: (string | number)[]) => Location;

/**
 * Gives back the value if it fits the schema, and otherwise throws. `Value` must be the type that the schema describes.
 */
export function validate<Value>(value: unknown, schemaName: string, locate: Locate): Value {
  // The build compiles the schemas, since that takes longer than a small check does.
  const fits = loadLibrary<ValidateFunction<Value>>(packagePath('dist', 'schemas', `${schemaName}.cjs`));
  if (fits(value)) return value;
  throw mismatchError(required(fits.errors?.[0], 'the reason for a mismatch with a schema'), locate);
}

function mismatchError(mismatch: ErrorObject, locate: Locate): InputError {
  const { instancePath, message, params, parentSchema, keyword, propertyName } = mismatch;
  const path = keysInPointer(instancePath);
  const unknownKey: string | undefined = params.additionalProperty;
  if (unknownKey !== undefined) {
    const hint = didYouMean(unknownKey, Object.keys(parentSchema?.properties ?? {}));
    return new InputError(`\`${unknownKey}\` is not known here`, locate(...path, unknownKey), hint);
  }
  // There is a `propertyName` if the fault is in a key, and not in its value.
  const place = propertyName === undefined ? path : [...path, propertyName];
  const subject = place.length === 0 ? 'the file' : `\`${place.join('.')}\``;
  const choices = keyword === 'enum' ? `: ${params.allowedValues.join(', ')}` : '';
  return new InputError(`${subject} ${message}${choices}`, locate(...place), parentSchema?.description);
}

/** The keys in a JSON pointer such as `/signals/0/name`, where `~1` stands for a slash and `~0` for a tilde. */
function keysInPointer(pointer: string): string[] {
  const [, ...keys] = pointer.split('/');
  return keys.map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
}
