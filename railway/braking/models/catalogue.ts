// The braking models, by the names that users choose them by.

import { DELAYED, PROPAGATION } from './air-pressure.js';
import { ETCS } from './etcs.js';
import { AIR_BRAKE, CONSERVATIVE, RESISTANCE, SLOPE } from './fra.js';

export const MODELS = {
  etcs: ETCS,
  delayed: DELAYED,
  propagation: PROPAGATION,
  conservative: CONSERVATIVE,
  slope: SLOPE,
  'air-brake': AIR_BRAKE,
  resistance: RESISTANCE,
};

export type ModelName = keyof typeof MODELS;

export const MODEL_NAMES = Object.keys(MODELS) as ModelName[];
