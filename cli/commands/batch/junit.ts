// JUnit XML: a suite for each check, and a case for each property. `unknown` is an error, as a skipped case would pass.

import { markup, type Markup } from '../../report/html/markup.js';
import { type BatchResults, checksOf, type FullCheck, groundsOf } from './results.js';

interface Case {
  readonly name: string;
  readonly fault?: 'failure' | 'error';
  readonly message?: string;
}

const NOT_IN_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

function casesOf(check: FullCheck): Case[] {
  const { command, status, results } = check;
  if (results.length === 0)
    return [{ name: command, fault: status === 'clean' ? undefined : 'failure', message: groundsOf(check) }];
  return results.map(({ name, verdict, reason }) => ({
    name,
    fault: ({ holds: undefined, violated: 'failure', unknown: 'error' } as const)[verdict],
    message: reason === undefined ? verdict : `${verdict}: ${reason}`,
  }));
}

function counts(cases: readonly Case[]): Markup {
  const having = (kind: Case['fault']): number => cases.filter(({ fault }) => fault === kind).length;
  return markup`tests="${cases.length}" failures="${having('failure')}" errors="${having('error')}"`;
}

function suiteOf(check: FullCheck): Markup {
  const cases = casesOf(check);
  // Viewers show a failure's own text, so the first has the whole output.
  const first = cases.find(({ fault }) => fault);
  const elements = cases.map((each) => {
    const { name, fault, message } = each;
    const body = fault && markup`<${fault} message="${message}">${each === first && check.output}</${fault}>`;
    return markup`    <testcase classname="${check.name}" name="${name}">${body}</testcase>\n`;
  });
  return markup`  <testsuite name="${check.name}" ${counts(cases)} time="${check.seconds}">
${elements}    <system-out>${first === undefined && check.output}</system-out>
  </testsuite>
`;
}

export function junitOf(batch: BatchResults): string {
  const checks = checksOf(batch);
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="${batch.project}" ${counts(checks.flatMap(casesOf))}>
${checks.map(suiteOf)}</testsuites>`.source.replace(NOT_IN_XML, '\ufffd');
}
