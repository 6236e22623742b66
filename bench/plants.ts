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

export interface DatedShape {
  jobs: number;
  machines: number;
  /** 0 for no setups, and as many as there are jobs for setups by job. */
  families: number;
  /** The mean due date, as a share of the time that all the work takes. */
  dueAt: number;
  /** How much a job's time differs between machines; 0 for like machines. */
  spread: number;
  releases?: boolean;
  shifts?: boolean;
}

/** A problem with due dates, whose optimum nobody knows. */
export function datedPlant(
  { jobs, machines, families, dueAt, spread, releases, shifts }: DatedShape,
  seed = 1,
): Problem {
  const random = new Random(seed);
  const names = numberedNames('F', families);
  const span = ((shifts ? 1.4 : 1) * (families > 0 ? 62 : 55) * jobs) / machines;
  const nights = Array.from({ length: Math.ceil((3 * span) / 1440) }, (_, day) => ({
    from: 1440 * day + 960,
    to: 1440 * (day + 1),
  }));
  return defineProblem({
    name: `${jobs}x${machines}, ${families} families, due at ${dueAt}${releases ? ', releases' : ''}${shifts ? ', shifts' : ''}`,
    machines: numberedNames('M', machines).map((name, machine) => ({
      name,
      ...(shifts && machine % 4 < 3 && { downtime: nights }),
    })),
    jobs: numberedNames('J', jobs).map((name, job) => {
      const size = random.between(10, 100);
      const due = Math.round(span * dueAt * (0.1 + 1.8 * random.fraction()));
      return {
        ...{ name, due, weight: random.between(1, 5) },
        ...(families > 0 && { family: names[job % families] }),
        ...(releases && { release: Math.max(0, due - random.between(200, 1500)) }),
        time: Array.from({ length: machines }, () => Math.round(size * (1 + spread * (random.fraction() - 0.25)))),
      };
    }),
    ...(families > 0 && {
      setups: [{ names, matrix: names.map((from) => names.map((to) => (from === to ? 0 : random.between(5, 60)))) }],
    }),
  });
}

export const DATED_SHAPES: readonly DatedShape[] = [
  { jobs: 80, machines: 1, families: 8, dueAt: 0.5, spread: 0 },
  { jobs: 80, machines: 6, families: 80, dueAt: 0.45, spread: 0.5, releases: true },
  { jobs: 120, machines: 4, families: 10, dueAt: 0.5, spread: 0.3, shifts: true },
  { jobs: 150, machines: 12, families: 0, dueAt: 0.4, spread: 0, releases: true },
  { jobs: 250, machines: 8, families: 15, dueAt: 0.58, spread: 0.4, releases: true, shifts: true },
  { jobs: 400, machines: 2, families: 400, dueAt: 0.45, spread: 0.2 },
  { jobs: 600, machines: 10, families: 25, dueAt: 0.4, spread: 0.4, releases: true, shifts: true },
  { jobs: 800, machines: 20, families: 30, dueAt: 0.52, spread: 0.4, releases: true, shifts: true },
  { jobs: 1000, machines: 30, families: 0, dueAt: 0.3, spread: 1 },
  { jobs: 1500, machines: 5, families: 0, dueAt: 0.4, spread: 0 },
];
