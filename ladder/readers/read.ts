import type { SourceText } from '../../io/text.js';
import { isXml, readXml } from '../../io/xml.js';
import type { Program } from '../model/program.js';
import type { ReadOptions } from './common/builder.js';
import { finishProgram } from './completion/finish.js';
import { readL5x } from './l5x/controller.js';
import { readPlcopen } from './plcopen/project.js';
import { readText } from './text/program.js';

/** The format is told by the content, whatever the file is called. */
export function readProgram(source: SourceText, options: ReadOptions = {}): Program {
  if (!isXml(source)) return finishProgram(readText(source, options));
  const root = readXml(source);
  if (root.name === 'project') return finishProgram(readPlcopen(root, options));
  if (root.name === 'RSLogix5000Content') return finishProgram(readL5x(root, options));
  throw root.error(`<${root.name}> starts neither a PLCopen project nor a Rockwell L5X export`);
}
