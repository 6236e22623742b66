import type { Problem } from '../../problem/problem.js';
import type { Attraction } from '../courtship/attraction.js';
import type { Brightness } from './brightness.js';

/** What a firefly does on meeting a male who is no brighter: nothing (FA), or court a female (FACL, IFACL). */
export const COURTSHIPS = ['none', 'logistic', 'cauchy'] as const;
export type Courtship = (typeof COURTSHIPS)[number];

export interface SwarmSettings extends Attraction {
  problem: Problem;
  population: number;
  /** How many random others each firefly meets; 0 for all of them. */
  neighbours: number;
  courtship: Courtship;
  /** Multiplies squared distances. */
  distanceScale: number;
  /** Undo a move that makes a firefly dimmer. */
  keepOnlyImprovements: boolean;
  /** The random step passes a few jobs along, and does not shake all. */
  handsOver: boolean;
  /** The second stage orders the machines of every firefly that was scattered or moved. */
  reorders: boolean;
  brightness: Brightness;
}

/** What the host decides for one iteration. */
export interface IterationPlan {
  iteration: number;
  /** Keys the random steps and the choice of neighbours. */
  key: number;
  /** The width of the uniform random step. */
  alpha: number;
  /** The chance of each further chain of hand-overs. */
  furtherChain: number;
  /** 1 where the male replaces the female of his slot, before anyone moves. */
  admitted: Uint32Array;
  /** The roulette's females. Firefly j, meeting i, courts `draws[(i + j) mod population]`. */
  draws: Uint32Array;
  drawnFitness: Uint32Array;
}

export interface SwarmState {
  fitness: Uint32Array;
  /** The lowest index among the fittest. */
  brightest: number;
  brightestPosition: Float32Array;
}

/** A population of positions and its female archive, held by a back end. */
export interface PositionSwarm {
  /** Overwrites the first males with `positions`, and evaluates all as they are. */
  place(positions: Float32Array): Promise<SwarmState>;
  /** Puts every male at random, and evaluates all. */
  scatter(key: number): Promise<SwarmState>;
  /** One iteration from a snapshot. A long one asks `interrupted` between slices, and gives undefined if it says so. */
  iterate(plan: IterationPlan, interrupted: () => boolean): Promise<SwarmState | undefined>;
  close(): void;
}
