// A batch's results as JUnit XML, for CI servers: a suite for each check, and a case for each property.

import type { Verdict } from '../../../checker/core/result.js';
import { markup, type Markup } from '../../report/html/markup.js';
import { type BatchResults, type FullCheck, fullChecksOf, groundsOfCheck } from './results.js';

/** The element that marks a case which did not pass. */
type Fault = 'failure' | 'error';

interface TestCase {
  readonly name: string;
  readonly fault?: Fault;
  readonly message: string;
}

/** `unknown` is an error, since a skipped case would count as passed. */
const FAULT_OF: Record<Verdict, Fault | undefined> = { holds: undefined, violated: 'failure', unknown: 'error' };

/** The characters that XML 1.0 does not allow, even escaped. */
const NOT_IN_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** A check that has no properties, such as a lint, is one case. */
function casesOf(check: FullCheck): TestCase[] {
  const { command, status, results } = check;
  if (results.length === 0)
    return [{ name: command, fault: status === 'clean' ? undefined : 'failure', message: groundsOfCheck(check) }];
  return results.map(({ name, verdict, reason }) => ({
    name,
    fault: FAULT_OF[verdict],
    message: reason === undefined ? verdict : `${verdict}: ${reason}`,
  }));
}

function countAttributes(cases: readonly TestCase[]): Markup {
  const having = (fault: Fault): number => cases.filter((each) => each.fault === fault).length;
  return markup`tests="${cases.length}" failures="${having('failure')}" errors="${having('error')}"`;
}

function caseElement({ name, fault, message }: TestCase, checkName: string, details: string): Markup {
  const body = fault && markup`<${fault} message="${message}">${details}</${fault}>`;
  return markup`    <testcase classname="${checkName}" name="${name}">${body}</testcase>\n`;
}

/** Viewers show the text of a failure, so the check's output goes into the first one, if there is any. */
function suiteElement(check: FullCheck): Markup {
  const cases = casesOf(check);
  const firstFaulty = cases.find(({ fault }) => fault !== undefined);
  const elements = cases.map((each) => caseElement(each, check.name, each === firstFaulty ? check.output : ''));
  return markup`  <testsuite name="${check.name}" ${countAttributes(cases)} time="${check.seconds}">
${elements}    <system-out>${firstFaulty === undefined && check.output}</system-out>
  </testsuite>
`;
}

export function junitOf(batch: BatchResults): string {
  const checks = fullChecksOf(batch);
  const document = markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="${batch.project}" ${countAttributes(checks.flatMap(casesOf))}>
${checks.map(suiteElement)}</testsuites>`;
  return document.source.replace(NOT_IN_XML, '\ufffd');
}
