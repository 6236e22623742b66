import { defineProblem, type Problem } from '../src/api.js';
import { numberedNames } from '../src/problem/draft.js';
import { Random } from '../src/problem/random.js';

/** Jobs in families, on machines of differing speed that share one changeover table. A tenth of the pairings is barred. */
export function familyPlant(jobs: number, machines: number, families: number, seed = 1): Problem {
  const random = new Random(seed);
  const names = numberedNames('F', families);
  const slowness = Array.from({ length: machines }, () => 0.8 + 0.6 * random.fraction());
  return defineProblem({
    name: `plant-${jobs}x${machines}`,
    machines: numberedNames('M', machines),
    jobs: numberedNames('J', jobs).map((name, job) => {
      const size = random.between(10, 100);
      const time = slowness.map((factor, machine) =>
        machine !== job % machines && random.below(10) === 0
          ? null
          : Math.round(size * factor * (0.9 + 0.2 * random.fraction())),
      );
      return { name, family: names[random.below(families)], time };
    }),
    setups: [{ names, matrix: names.map((from) => names.map((to) => (from === to ? 0 : random.between(15, 90)))) }],
  });
}

/** A planner's tables: long order numbers, customers, due dates, families and two shifts. */
export function plantTables(orders: number, machines: number): Record<string, string> {
  const random = new Random(orders);
  const families = numberedNames('Resin ', 24);
  const lines = numberedNames('Line ', machines);
  const days = Math.ceil((1.4 * 80 * orders) / machines / 960);
  const jobs = Array.from({ length: orders }, (_, order) => {
    const due = new Date(Date.UTC(2027, 2, 2 + random.below(days))).toISOString().slice(0, 10);
    const size = random.between(20, 120);
    const times = lines.map(() => size + random.below(20));
    return [
      `WO-2027-${10_000 + order}`,
      `Customer ${order % 37}`,
      families[random.below(families.length)],
      due,
      ...times,
    ];
  });
  const csv = (rows: unknown[][]) => rows.map((row) => row.join()).join('\n');
  return {
    'jobs.csv': csv([['Order', 'Customer', 'Family', 'Due', ...lines.map((line) => `${line} (min)`)], ...jobs]),
    'machines.csv': csv([['Machine', 'Ready at'], ...lines.map((line) => [line, '2027-03-01 06:00'])]),
    'shifts.csv': 'Days,From,To\nMon-Fri,06:00,22:00',
    'setups.csv': csv([
      ['From \\ To (min)', ...families],
      ...families.map((from) => [from, ...families.map((to) => (from === to ? 0 : random.between(10, 60)))]),
    ]),
  };
}
