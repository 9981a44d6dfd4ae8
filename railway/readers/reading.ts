// What the reader of any format makes of a layout's file.

import type { Location } from '../../io/text.js';
import type { Draft } from '../layout/draft.js';
import type { ControlTable } from '../table/table.js';

export interface LayoutReading {
  readonly draft: Draft;
  /** The control table, if the file has its own. */
  readonly table?: ControlTable;
  /** By role, the patterns of the names that a ladder program for this layout uses. */
  readonly naming?: Readonly<Record<string, string>>;
  /** Where in the file the pattern for a role is. */
  readonly locateNaming?: (role: string) => Location;
}
