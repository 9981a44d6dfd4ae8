// Checks the certificate of a layout. The railway's circuit is built from the user's files, with no code of the prover.

import { checkCertificate, type NodeCertificate } from '../../checker/certificates/certificate.js';
import { Rejection } from '../../checker/certificates/lrat.js';
import { Budget } from '../../checker/core/budget.js';
import { InputError } from '../../io/diagnostic.js';
import { type Input, readInput } from '../../io/files.js';
import { MODEL_REVISION } from '../../railway/safety/plan/plan.js';
import { RailwayClaims } from '../../railway/safety/proof/claims.js';
import { ROUTES_CAN_BE_RUN } from '../../railway/safety/safety-check.js';
import { Interlocking } from '../inputs/interlocking.js';
import { planOf } from '../inputs/plan.js';
import { holdsLayout } from '../inputs/station.js';
import { provisosOf } from './proof.js';
import { type CheckedSubject, filesOf, type LayoutFiles, subjectIn } from './subject.js';

/** No certificate was ever written for an earlier revision, in which some unsafe programs pass. */
const FIRST_CERTIFIED_REVISION = 2;

interface LayoutConfirmation {
  readonly proved: readonly string[];
  readonly unproved: readonly string[];
  readonly assumptions: readonly string[];
  readonly subject: CheckedSubject;
}

/** Throws `Rejection` unless the certificate is sound. `input` is the layout or the ladder program, if one is given. */
export function confirmLayout(
  folder: string,
  certificate: NodeCertificate,
  input: Input | undefined,
  given: LayoutFiles,
): LayoutConfirmation {
  const subject = subjectIn(certificate);
  const ofRevision = assumptionsOfRevision(subject.modelRevision);
  const files = filesOf(folder, subject, input === undefined ? given : withInput(input, given));
  // A table that the user gives takes the place of one that was derived.
  const options = given.table === undefined ? subject.options : { ...subject.options, derive: false };
  const interlocking = new Interlocking(files.layout, { ...options, ...files });
  const plan = planOf(interlocking, files, subject.modelRevision);
  const claim = new RailwayClaims(plan, new Budget());
  if (claim.digest !== certificate.digest) throw new Rejection('it was made for another layout, table or program');
  checkCertificate(folder, certificate, claim);
  const properties = [
    ...claim.properties.map(({ name }, index) => ({ name, isProved: certificate.proved.includes(index) })),
    { name: ROUTES_CAN_BE_RUN, isProved: certificate.runs !== undefined },
  ];
  // This runs the circuit, and may add to it. So it comes after the proof has been checked.
  const { assumptions } = provisosOf(interlocking.station, claim.railway, new Budget());
  const names = Object.entries(files).map(([role, file]) => [role, nameOf(file)]);
  return {
    proved: properties.filter(({ isProved }) => isProved).map(({ name }) => name),
    unproved: properties.filter(({ isProved }) => !isProved).map(({ name }) => name),
    assumptions: [...ofRevision, ...assumptions.map(({ text }) => text)],
    subject: { files: Object.fromEntries(names), options },
  };
}

function assumptionsOfRevision(revision: number): string[] {
  if (revision < FIRST_CERTIFIED_REVISION)
    throw new Rejection(`revision ${revision} of the railway's model has no certificates`);
  if (revision > MODEL_REVISION)
    throw new InputError(
      `the certificate is for revision ${revision} of the railway's model, and needs a later railcheck`,
    );
  if (revision === MODEL_REVISION) return [];
  return [`the railway behaves as in revision ${revision} of its model, where today's is ${MODEL_REVISION}`];
}

/** The file's content says which role it has. A pipe can be read only once, so its text is passed on. */
function withInput(input: Input, given: LayoutFiles): LayoutFiles & { readonly layout?: Input } {
  const source = readInput(input);
  if (holdsLayout(source)) return { ...given, layout: source };
  if (given.ladder !== undefined)
    throw new InputError(`${source.name} is not a layout, and a program is given already`);
  return { ...given, ladder: source };
}

function nameOf(input: Input): string {
  return typeof input === 'string' ? input : (input.name ?? 'text');
}
