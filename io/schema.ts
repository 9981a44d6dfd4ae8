import type * as AjvLibrary from 'ajv';
import { InputError } from './diagnostic.js';
import { loadLibrary } from './libraries.js';
import { packagePath } from './package.js';
import { didYouMean } from './spelling.js';
import type { Location } from './text.js';

/** Of the key at the end of a path, or of as much of the path as there is. */
export type Locate = (...path: (string | number)[]) => Location;

/** Throws unless a value fits one of our schemas. The build compiles those, since that takes longer than a small check. */
export function validate(value: unknown, schemaName: string, locate: Locate): void {
  const fits = loadLibrary<AjvLibrary.ValidateFunction>(packagePath('dist', 'schemas', `${schemaName}.cjs`));
  if (fits(value)) return;
  const [{ instancePath, message, params, parentSchema, keyword, propertyName }] =
    fits.errors as AjvLibrary.ErrorObject[];
  const path = instancePath
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
  const stray = params.additionalProperty as string | undefined;
  if (stray !== undefined)
    throw new InputError(
      `\`${stray}\` is not known here`,
      locate(...path, stray),
      didYouMean(stray, Object.keys(parentSchema?.properties ?? {})),
    );
  const allowed = keyword === 'enum' ? `: ${(params.allowedValues as string[]).join(', ')}` : '';
  const place = [...path, propertyName ?? []].flat();
  throw new InputError(
    `${place.length === 0 ? 'the file' : `\`${place.join('.')}\``} ${message}${allowed}`,
    locate(...place),
    parentSchema?.description,
  );
}
