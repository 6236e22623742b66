import { expect, test } from 'vitest';
import { applyMapping, InputError, inferMapping, parseProblem } from '../../src/api.js';
import { firstDifference } from '../../src/formats/write-problem.js';
import { workBy } from '../../src/problem/calendar.js';
import { withCorrections } from '../../src/table-reader/mapping/corrections.js';
import { doubtfulPlant, START } from '../support/doubtful-plants.js';
import { messyPlant } from '../support/messy-plants.js';
import { filesOf, toTicks } from '../support/problems.js';
import { timesOf } from '../support/tables.js';

const plants = Array.from({ length: 600 }, (_, seed) => ({
  seed,
  ...messyPlant(seed),
}));
const differenceFrom = (truth, problem) =>
  firstDifference(truth, problem) ??
  (['unit', 'jobNames', 'machineNames'] as const).find((field) => String(truth[field]) !== String(problem[field]));
const shown = ({ seed, tables }) =>
  `seed ${seed}\n${tables.map(({ name, rows }) => `${name}\n${rows.slice(0, 7).join('\n')}`).join('\n')}\n`;

test('every plant is read right with its true mapping', () => {
  for (const plant of plants) {
    expect(differenceFrom(plant.truth, applyMapping(plant.files, plant.mapping)), shown(plant)).toBeUndefined();
  }
});

/** Reads a plant, and answers each question in the way that leads to the truth, if there is one. */
function outcomeOf(files, differenceOf, options = {}, depth = 0) {
  try {
    const difference = differenceOf(parseProblem(files, options));
    return difference ? `silently wrong: ${difference}` : depth > 0 ? 'asked' : 'right';
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const answers = depth < 8 ? (error.questions?.[0].answers ?? []) : [];
    const isSettled = answers.some(
      (answer) => outcomeOf(files, differenceOf, withCorrections(options, answer.options), depth + 1) === 'asked',
    );
    return isSettled ? 'asked' : `stopped: ${error.message}`;
  }
}

test('without one, each is read right or asked about, or else refused for a heading that nobody knows', () => {
  const counts = { right: 0, asked: 0, stopped: 0 };
  for (const plant of plants) {
    const outcome = outcomeOf(plant.files, (problem) => differenceFrom(plant.truth, problem));
    expect(outcome, shown(plant)).toMatch(plant.doubts.length === 0 ? /^(right|asked)$/ : /^(right|asked|stopped)/);
    counts[outcome.split(':')[0]]++;
  }
  expect(counts.right).toBeGreaterThan(0.7 * plants.length);
  expect(counts.asked).toBeGreaterThan(0);
});

test('calendars of all six kinds, flags, states and rates without a unit are read right or asked about', () => {
  const [counts, kinds] = [{ right: 0, asked: 0 }, new Set()];
  const inHours = (problem) =>
    timesOf(problem).map((time) =>
      [time, time]
        .flat()
        .slice(0, 2)
        .map((own) => own && own / (problem.unit === 'minutes' ? 60 : 1)),
    );
  for (let seed = 0; seed < 250; seed++) {
    const { tables, truth, works, drawn } = doubtfulPlant(seed);
    const differenceOf = (problem) => {
      if (String(problem.jobNames) !== String(truth.jobNames)) return 'the jobs';
      const worked = (machine, hour) =>
        workBy(problem.downtime, machine, toTicks(problem, hour * (problem.unit === 'minutes' ? 60 : 1)));
      const order = truth.machineNames.map((name) => problem.machineNames.indexOf(name));
      if (String(inHours(problem).map((times) => order.map((machine) => times[machine]))) !== String(inHours(truth)))
        return 'the times';
      const isWrong = (machine, at) =>
        works[at].some((isWork, hour) => isWork !== worked(machine, hour + 1) > worked(machine, hour) + 1e-6);
      return order.some(isWrong) && 'the calendar';
    };
    const outcome = outcomeOf(filesOf(tables), differenceOf, START);
    expect(outcome, `seed ${seed}\n${Object.entries(tables).flat().join('\n')}\n`).toMatch(/^(right|asked)$/);
    counts[outcome]++;
    for (const kind of drawn) kinds.add(kind);
  }
  expect(kinds.size).toBe(6);
  expect(Math.min(counts.right, counts.asked)).toBeGreaterThan(20);
});

test('an inferred mapping, saved and applied, gives what reading without one gives', () => {
  let compared = 0;
  for (const { files } of plants.slice(0, 200)) {
    const { mapping, questions } = inferMapping(files);
    const saved = JSON.parse(JSON.stringify(mapping));
    expect(saved.tables.flatMap((table) => [table, ...table.columns]).filter(({ why }) => !why)).toEqual([]);
    if (questions.length > 0) {
      expect(() => applyMapping(files, saved)).toThrow(/a question is still open/);
      continue;
    }
    expect(differenceFrom(parseProblem(files), applyMapping(files, saved))).toBeUndefined();
    compared++;
  }
  expect(compared).toBeGreaterThan(150);
});
