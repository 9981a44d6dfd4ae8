// The safety properties of a railway. Each forbids one kind of hazard.

export const SAFETY_PROPERTIES = [
  'no-collision',
  'no-points-moving-under-train',
  'no-run-through',
  'no-train-off-route',
  'no-authority-overlap',
  'no-points-called-both-ways',
] as const;

export type SafetyProperty = (typeof SAFETY_PROPERTIES)[number];
