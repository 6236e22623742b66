/** Opens a lab on the back end that its options ask for. */

import { definedIn } from '../problem/collections.js';
import { InputError } from '../problem/errors.js';
import type { Problem } from '../problem/problem.js';
import { hasRunningJobs } from '../problem/problem.js';
import { checkRange } from '../problem/ranges.js';
import { BackendLab } from '../search/lab/lab.js';
import type { Lab } from '../search/lab/types.js';
import { Devices } from './devices.js';
import type { SolveOptions } from './options.js';
import { SETTING_RANGES } from './options.js';
import type { Platform } from './platform.js';

export type LabOptions = Pick<SolveOptions, 'backend' | 'device' | 'threads'>;

export async function openLabOn(platform: Platform, problem: Problem, options: LabOptions = {}): Promise<Lab> {
  for (const [name, value] of Object.entries(definedIn(options))) {
    if (name === 'backend' || name === 'threads') checkRange(name, value, SETTING_RANGES[name]);
    else if (name !== 'device') throw new InputError(`a lab has no option ${name}`);
  }
  if (hasRunningJobs(problem)) throw new InputError('a lab cannot hold running jobs; pass your algorithm to solve');
  const devices = new Devices(platform, options);
  return new BackendLab(problem, (await devices.openGpu()) ?? devices.cpu, { free: () => devices.close() });
}
