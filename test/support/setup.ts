import { afterEach } from 'vitest';
import { flagOf } from '../../cli/options/flags.js';
import { spellOptionsWith } from '../../io/option-names.js';

// Messages are tested as a user of the command line reads them.
spellOptionsWith(flagOf);

// The tests are synchronous, and the runner takes a worker that does not answer for a minute to have failed.
afterEach(() => new Promise((resolve) => setTimeout(resolve)));
