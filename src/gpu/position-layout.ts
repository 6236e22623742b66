import { hasWaits } from '../problem/timing.js';
import type { SwarmSettings } from '../search/firefly/swarm.js';
import { nodeCount } from '../search/memetic/tour.js';
import { checkPopulationFits } from './problem-buffers.js';

/** As in `shaders/include/tiles.wgsl`. */
export const BAND = 16;
export const SLAB_ROWS = 128;
/** Blocks start on a multiple of this, which every tile width divides. */
const BLOCK_STEP = 48;
const WIDEST_TILE = 24;
/** Wider blocks gain nothing, and fall out of the cache. */
const LARGEST_BLOCK = 768;
/** The least that a submission can hold is one slab's block, which must be brief on any device. */
const SLAB_TERMS = 2 ** 26;
const PREFERRED_BLOCK_BYTES = 2 ** 26;

const roundUp = (value: number, step: number) => Math.ceil(value / step) * step;

function layoutWith(settings: SwarmSettings, population: number, block: number) {
  const quads = Math.ceil(settings.problem.jobCount / 4);
  const rows = roundUp(population, BAND);
  const courts = settings.courtship !== 'none';
  // Tiles overhang the last male, and the drawn females are listed twice over, since their index wraps around.
  const femaleQuad = (rows + WIDEST_TILE) / 4;
  const packedQuads = femaleQuad + (courts ? (2 * rows + BAND + WIDEST_TILE) / 4 : 0);
  const columns = block + (courts ? roundUp(block + BAND - 1, WIDEST_TILE) : 0);
  const positions = population * quads * 16;
  const bytes: Record<string, number> = {
    males: positions,
    females: positions,
    moved: positions,
    fitness: population * 4,
    moved_fitness: population * 4,
    successors: hasWaits(settings.problem) ? population * nodeCount(settings.problem) * 4 : 4,
    sorted: settings.reorders ? population * settings.problem.jobCount * 4 : 4,
    admitted: population * 4,
    draws: population * 8,
    report: (population + 1 + settings.problem.jobCount) * 4,
    ...(settings.neighbours > 0
      ? { meetings: block * population * 8 }
      : { packed: packedQuads * quads * 32, pairs: columns * roundUp(rows, SLAB_ROWS) * 4, retained: population * 4 }),
  };
  return { quads, columns, femaleQuad, packedQuads, block, bytes };
}

export type PositionLayout = ReturnType<typeof layoutWith>;

/**
 * Sizes the buffers and the blocks of meetings, so that memory grows with population times jobs. The blocks decide how
 * sums are rounded, so no measurement may size them.
 */
export function positionLayout(settings: SwarmSettings, bufferLimit: number): PositionLayout {
  const { population, neighbours, problem } = settings;
  const step = neighbours > 0 ? 1 : BLOCK_STEP;
  checkPopulationFits(population, bufferLimit, (size) =>
    Math.max(...Object.values(layoutWith(settings, size, step).bytes)),
  );

  const meetings = neighbours || population;
  const most = Math.min(
    LARGEST_BLOCK,
    SLAB_TERMS / (SLAB_ROWS * problem.jobCount),
    Math.min(bufferLimit, PREFERRED_BLOCK_BYTES) / (8 * roundUp(population, SLAB_ROWS)) - WIDEST_TILE,
  );
  const blocks = Math.ceil(meetings / Math.max(step, Math.floor(most / step) * step));
  return layoutWith(settings, population, roundUp(meetings / blocks, step));
}
