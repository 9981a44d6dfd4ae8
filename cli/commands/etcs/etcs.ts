// `railcheck etcs`: the group of commands for the telegrams and radio messages of ETCS.

import type { Command } from 'commander';
import { addExample } from '../../options/options.js';
import { addEtcsDecode, ETCS_DECODE_EXAMPLE } from './decode.js';
import { addEtcsEncode } from './encode.js';
import { addEtcsReplay } from './replay.js';

export function addEtcs(program: Command): void {
  const etcs = program.command('etcs').description('Decode, encode and replay ETCS telegrams and messages');
  addExample(etcs, ETCS_DECODE_EXAMPLE);
  addEtcsDecode(etcs);
  addEtcsEncode(etcs);
  addEtcsReplay(etcs);
}
