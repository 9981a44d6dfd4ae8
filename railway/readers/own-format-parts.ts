// Reads one part of a section in our own layout format. A part is plain track, points, a diamond or a slip, and its
// keys tell which. It names the joints at its ends, where other parts meet it.

import { InputError } from '../../io/diagnostic.js';
import type { Location } from '../../io/text.js';
import { type Draft, type EndPair, type Named, otherEndOf, type PieceEnd } from '../layout/draft.js';
import { between, type Point } from '../layout/geometry.js';

/** The joints at the two ends of a way over a crossing. */
type JointPair = readonly [string, string];

/** A part as the file has it. */
export interface SectionPart {
  readonly from?: string;
  readonly to?: string;
  readonly toe?: string;
  readonly normal?: string;
  readonly reverse?: string;
  readonly straight?: readonly JointPair[];
  readonly curved?: readonly JointPair[];
  /** The name of its points. By default they have the section's. */
  readonly points?: string;
  readonly length: number;
  readonly speed?: number;
  /** Uphill from `from`, from the toe, or from the first joint of each straight way. */
  readonly gradient?: number;
}

/** Where a part is in the file and in the drawing. */
export interface PartContext {
  readonly section: string;
  readonly location: Location;
  readonly coordinates: ReadonlyMap<string, Point>;
}

/** An outer end of a part, and the joint at which it lies. */
export interface EndAtJoint {
  readonly joint: string;
  readonly end: PieceEnd;
}

/** The keys that say what a part is. Each kind has some of them, and must have no other. */
const SHAPE_KEYS = ['from', 'to', 'toe', 'normal', 'reverse', 'straight', 'curved'] as const;

type Shape =
  | { readonly kind: 'plain'; readonly from: string; readonly to: string }
  | { readonly kind: 'points'; readonly joints: readonly [toe: string, normal: string, reverse: string] }
  | { readonly kind: 'crossing'; readonly straight: readonly JointPair[]; readonly curved: readonly JointPair[] };

/** Adds a part's pieces to the draft, with the node in its middle if it has one. Its outer ends are left open. */
export function addPart(draft: Draft, part: SectionPart, context: PartContext): EndAtJoint[] {
  const { section, location } = context;
  const shape = shapeOf(part);
  if (shape === undefined)
    throw new InputError(
      `this part of \`${section}\` is neither plain track, points, a diamond nor a slip`,
      location,
      'Give `from` and `to`; or `toe`, `normal` and `reverse`; or two `straight` ways, and for a slip its `curved` ones.',
    );
  const hasPoints = shape.kind === 'points' || (shape.kind === 'crossing' && shape.curved.length > 0);
  if (part.points !== undefined && !hasPoints)
    throw new InputError('`points` names points or a slip, and this is neither', location);
  const builder = new PartBuilder(draft, part, context);
  switch (shape.kind) {
    case 'plain':
      return builder.addPlainTrack(shape.from, shape.to);
    case 'points':
      return builder.addPoints(shape.joints);
    case 'crossing':
      return builder.addCrossing(shape.straight, shape.curved);
  }
}

function shapeOf(part: SectionPart): Shape | undefined {
  const { from, to, toe, normal, reverse, straight, curved = [] } = part;
  const hasOnly = (...keys: string[]): boolean => SHAPE_KEYS.every((key) => keys.includes(key) || !(key in part));
  if (from !== undefined && to !== undefined && hasOnly('from', 'to')) return { kind: 'plain', from, to };
  if (toe !== undefined && normal !== undefined && reverse !== undefined && hasOnly('toe', 'normal', 'reverse'))
    return { kind: 'points', joints: [toe, normal, reverse] };
  if (straight !== undefined && straight.length !== 1 && hasOnly('straight', 'curved'))
    return { kind: 'crossing', straight, curved };
  return undefined;
}

class PartBuilder {
  constructor(
    private readonly draft: Draft,
    private readonly part: SectionPart,
    private readonly context: PartContext,
  ) {}

  addPlainTrack(from: string, to: string): EndAtJoint[] {
    const { length, speed, gradient = 0 } = this.part;
    const shape = [this.pointAt(from), this.pointAt(to)];
    const near = this.draft.addPiece({ length, speed, gradients: [gradient], shape, origin: this.context.section });
    return [
      { joint: from, end: near },
      { joint: to, end: otherEndOf(near) },
    ];
  }

  addPoints(joints: readonly string[]): EndAtJoint[] {
    const arms = this.addArms(joints, (index) => index === 0);
    const [toe, normal, reverse] = arms.map(({ end }) => otherEndOf(end));
    this.draft.addPoints(this.named(), toe, normal, reverse);
    return arms;
  }

  addCrossing(straight: readonly JointPair[], curved: readonly JointPair[]): EndAtJoint[] {
    if (!isSoundCrossing(straight, curved))
      throw new InputError(
        'a crossing has four different joints, and each curve leads from one straight way to the other',
        this.context.location,
      );
    const joints = straight.flat();
    const arms = this.addArms(joints, (index) => index % 2 === 0);
    const innerEnd = (joint: string): PieceEnd => otherEndOf(arms[joints.indexOf(joint)].end);
    const innerEnds = ([one, other]: JointPair): EndPair => [innerEnd(one), innerEnd(other)];
    this.draft.addCrossing(this.named(), straight.map(innerEnds), curved.map(innerEnds));
    return arms;
  }

  /**
   * Adds a piece from each joint to the middle of the part, which is half way between the first two. `startsWay` tells,
   * by its index, whether a joint is one from which the gradient is measured.
   */
  private addArms(joints: readonly string[], startsWay: (index: number) => boolean): EndAtJoint[] {
    const { length, speed, gradient = 0 } = this.part;
    const middle = between(this.pointAt(joints[0]), this.pointAt(joints[1]), 0.5);
    return joints.map((joint, index) => {
      const end = this.draft.addPiece({
        length: length / 2,
        speed,
        gradients: [startsWay(index) ? gradient : -gradient],
        shape: [this.pointAt(joint), middle],
        origin: this.context.section,
      });
      return { joint, end };
    });
  }

  private named(): Named {
    return { name: this.part.points ?? this.context.section, location: this.context.location };
  }

  private pointAt(joint: string): Point {
    return this.context.coordinates.get(joint) ?? [0, 0];
  }
}

function isSoundCrossing(straight: readonly JointPair[], curved: readonly JointPair[]): boolean {
  const touchesOnce = (curve: JointPair, way: JointPair): boolean =>
    curve.filter((joint) => way.includes(joint)).length === 1;
  const hasFourJoints = new Set(straight.flat()).size >= 4;
  const curvesJoinBothWays = curved.every((curve) => straight.every((way) => touchesOnce(curve, way)));
  const curvesShareNoJoint = new Set(curved.flat()).size >= 2 * curved.length;
  return hasFourJoints && curvesJoinBothWays && curvesShareNoJoint;
}
