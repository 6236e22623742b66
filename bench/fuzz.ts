/**
 * Reads mutated inputs, and lists the seeds that give anything but a problem or an input error, or that are slow.
 *
 *     npm run bench:fuzz -- [seconds] [first seed]
 */
import { InputError, parseProblem } from '../src/api.js';
import { mutatedInput } from './mutations.js';

/** The samples have a few rows each. */
const SLOW_SECONDS = 2;

const [seconds = 600, first = 0] = process.argv.slice(2).map(Number);
const counts = { read: 0, refused: 0, crashed: 0, slow: 0 };
const crashes = new Set<string>();
let slowest = 0;
for (let seed = first, end = performance.now() + 1000 * seconds; performance.now() < end; seed++) {
  const { files, options } = mutatedInput(seed);
  const started = performance.now();
  try {
    parseProblem(files, options);
    counts.read++;
  } catch (error) {
    counts[error instanceof InputError ? 'refused' : 'crashed']++;
    const where =
      error instanceof InputError
        ? ''
        : String((error as Error).stack)
            .split('\n', 4)
            .join('\n');
    if (where && !crashes.has(where)) console.log(`seed ${seed}: ${where}`);
    crashes.add(where);
  }
  const taken = (performance.now() - started) / 1000;
  slowest = Math.max(slowest, taken);
  if (taken > SLOW_SECONDS) console.log(`seed ${seed}: ${taken.toFixed(1)} s (slow input ${++counts.slow})`);
}
console.log(
  counts,
  `slowest ${slowest.toFixed(2)} s, peak memory ${Math.round(process.resourceUsage().maxRSS / 1024)} MB`,
);
process.exitCode = counts.crashed + counts.slow > 0 ? 1 : 0;
