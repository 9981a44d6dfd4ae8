// The way in to the readers. Each format's reader fills a `ProgramBuilder`, from which `finishProgram` makes a program.

import type { SourceText } from '../../io/text.js';
import { isXml, readXml } from '../../io/xml.js';
import type { Program } from '../model/program.js';
import type { ProgramBuilder, ReadOptions } from './common/builder.js';
import { finishProgram } from './completion/finish.js';
import { readL5x } from './l5x/read.js';
import { readPlcopen } from './plcopen/read.js';
import { readLadderText } from './text/program.js';

/** Reads ladder text, PLCopen XML or L5X. The content decides which it is, whatever the file is called. */
export function readProgram(source: SourceText, options: ReadOptions = {}): Program {
  return finishProgram(readDraft(source, options));
}

function readDraft(source: SourceText, options: ReadOptions): ProgramBuilder {
  if (!isXml(source)) return readLadderText(source, options);
  const root = readXml(source);
  if (root.name === 'project') return readPlcopen(root, options);
  if (root.name === 'RSLogix5000Content') return readL5x(root, options);
  throw root.error(`<${root.name}> starts neither a PLCopen project nor a Rockwell L5X export`);
}
