// The quantities that braking formulas speak of, with their meanings and units.

/** A value for each quantity, in SI units. Forces are divided by the train's mass, so they are accelerations. */
export interface Values {
  readonly speed: number;
  /** The distance to the end of authority. */
  readonly room: number;
  /** The speed that is allowed at the end of authority. */
  readonly target: number;
  /** The longest time from one decision of the controller to the next. */
  readonly cycle: number;
  /** The most acceleration that the driver can ask for. */
  readonly traction: number;
  /** What the driver asks for in this cycle. */
  readonly acceleration: number;
  /** The deceleration of the service brake, which acts at once. */
  readonly service: number;
  /** The deceleration of the penalty brake, once it acts in full. */
  readonly brake: number;
  /** The time that the penalty brake takes to act in full. */
  readonly delay: number;
  /** The rate at which it builds up, which is `brake / delay`. */
  readonly jerk: number;
  /** For how long the penalty brake has been applied. */
  readonly elapsed: number;
  /** The most that the track speeds a train up anywhere. */
  readonly slope: number;
  /** The most that hills and curves hold a train back anywhere. */
  readonly climb: number;
  /** The accelerations that the gradient and the curve give where the train is now, positive forwards. */
  readonly grade: number;
  readonly curve: number;
  /** The most that each of those changes in a metre. */
  readonly gradeChange: number;
  readonly curveChange: number;
  /** The terms of Davis's resistance, which is rolling + friction * speed + drag * speed². */
  readonly rolling: number;
  readonly friction: number;
  readonly drag: number;
}

export const UNITS = {
  speed: 'm/s',
  room: 'm',
  target: 'm/s',
  cycle: 's',
  traction: 'm/s2',
  acceleration: 'm/s2',
  service: 'm/s2',
  brake: 'm/s2',
  delay: 's',
  jerk: 'm/s3',
  elapsed: 's',
  slope: 'm/s2',
  climb: 'm/s2',
  grade: 'm/s2',
  curve: 'm/s2',
  gradeChange: '1/s2',
  curveChange: '1/s2',
  rolling: 'm/s2',
  friction: '1/s',
  drag: '1/m',
} as const satisfies Record<keyof Values, string>;

/**
 * These occur only in proofs. At some `time` into a cycle, the train has `travelled` a distance and `reached` a speed.
 * While a brake builds up, the net deceleration rises from what it is at `present` to what it is in `full`.
 */
const PROOF_NAMES = ['time', 'travelled', 'reached', 'present', 'full'] as const;

export type QuantityName = keyof Values | (typeof PROOF_NAMES)[number];

export function isValueName(name: string): name is keyof Values {
  return name in UNITS;
}

const VALUE_NAMES = Object.keys(UNITS).filter(isValueName);

export const NAMES: readonly QuantityName[] = [...VALUE_NAMES, ...PROOF_NAMES];

/** Every quantity at 0, to be spread under those that are known. */
export const ZEROS = Object.fromEntries(VALUE_NAMES.map((name) => [name, 0])) as Readonly<Record<keyof Values, number>>;
