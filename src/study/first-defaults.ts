import type { AlgorithmName } from '../search/algorithms.js';
import type { ParameterValues } from '../search/parameters.js';

const PLAIN_FIREFLY = { sequencing: 'fractions', randomStep: 'uniform', brightness: 'makespan' } as const;

/** A folder of version 1 was planned with the plain reading as the default, and goes on with it. */
export const FIRST_DEFAULTS: Partial<Record<AlgorithmName, Partial<ParameterValues>>> = {
  ifacl: PLAIN_FIREFLY,
  facl: PLAIN_FIREFLY,
  fa: PLAIN_FIREFLY,
  ga: { sequencing: 'fractions', brightness: 'makespan', mutationRate: 0.5, swapRate: 0 },
  sa: { sequencing: 'fractions', temperature: 0.1, finalTemperature: 0.005 },
};

/** What its presets added to their parameters. */
export const FIRST_PRESET_PARAMETERS = { acceptance: 'always' } as const;
