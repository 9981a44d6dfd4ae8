/** The quantities of the formulas, in SI units. Forces are divided by the train's mass. */
export interface Values {
  readonly speed: number;
  /** To the end of authority, and the speed that is allowed there. */
  readonly room: number;
  readonly target: number;
  /** The longest time from one decision to the next. */
  readonly cycle: number;
  /** The most that the driver can ask for, and what is asked for in this cycle. */
  readonly traction: number;
  readonly acceleration: number;
  /** The brake that acts at once. */
  readonly service: number;
  /** The penalty brake in full, the time that it takes to get there, and their quotient. */
  readonly brake: number;
  readonly delay: number;
  readonly jerk: number;
  /** For how long it has been applied. */
  readonly elapsed: number;
  /** The most that the track speeds a train up, and the most that hills and curves hold it back. */
  readonly slope: number;
  readonly climb: number;
  /** What they do here, positive forwards, and the most that each changes in a metre. */
  readonly grade: number;
  readonly curve: number;
  readonly gradeChange: number;
  readonly curveChange: number;
  /** Davis's resistance is rolling + friction * speed + drag * speed². */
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

/** Only in proofs: some time later in a cycle, the distance travelled and the speed reached; and the net
 * deceleration at present and in full. */
const LATER = ['time', 'travelled', 'reached', 'present', 'full'] as const;

export type QuantityName = keyof Values | (typeof LATER)[number];

export const NAMES: readonly QuantityName[] = [...(Object.keys(UNITS) as QuantityName[]), ...LATER];

export const ZEROS = Object.fromEntries(Object.keys(UNITS).map((name) => [name, 0])) as unknown as Values;
