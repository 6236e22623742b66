import { Command } from 'commander';
import { expect, test } from 'vitest';
import { dataPath, dataTable } from '../../bench/data.js';
import { splitReadOptions, takesProblem } from '../../src/cli/options.js';
import { InputError, readProblem, solve } from '../../src/node/index.js';
import { wordsOf } from '../support/cli.js';

process.env.TZ = 'UTC';

/** Reads and solves as the command would with these arguments. */
async function outcomeOf(folder, words) {
  const inFolder = words.map((word) =>
    /^(plant$|\w+\.(csv|xlsx|json|dat|txt)$)/.test(word) ? dataPath(`${folder}/${word}`) : word,
  );
  const command = takesProblem(new Command().exitOverride())
    .option('--objective <aim>')
    .parse(inFolder, { from: 'user' });
  const { reading, rest } = splitReadOptions(command.opts());
  try {
    const problem = await readProblem(command.args[0], reading);
    return { ...(await solve(problem, { ...rest, backend: 'cpu', threads: 1 })), said: problem.warnings.join('\n') };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { said: error.message, isStopped: true };
  }
}

/** The makespans that come of answering each question in every way that its message offers. */
async function settled(folder, words, depth = 3) {
  const { isStopped, said, makespan } = await outcomeOf(folder, words);
  if (!isStopped || depth === 0) return [makespan];
  const offers = [...said.split('\n')[0].matchAll(/\((--(?:"(?:[^"\\]|\\.)*"|[^)"])+)\)/g)];
  const outcomes = [];
  for (const [, flags] of offers) outcomes.push(...(await settled(folder, [...words, ...wordsOf(flags)], depth - 1)));
  return outcomes;
}

test.each(dataTable('readings/cases.csv'))('$case ($arguments) must $must', async (row) => {
  const [folder, words] = [`readings/${row.case}`, wordsOf(row.arguments)];
  const { isStopped, said, makespan, tardiness } = await outcomeOf(folder, words);
  const isRight = row.makespan !== '' && makespan === Number(row.makespan);
  if (row.must === 'read' || isRight) {
    expect([makespan, row.tardiness && tardiness], said).toEqual([
      Number(row.makespan),
      row.tardiness && Number(row.tardiness),
    ]);
    return;
  }
  expect(said).toContain(row.cause);
  if (row.must === 'warn') return;
  expect(isStopped).toBe(true);
  if (row.must === 'ask') expect(await settled(folder, words), said).toContain(Number(row.makespan));
});

test('downtime beside a mapping takes effect', async () => {
  const { machines } = await outcomeOf(
    'situations/mapping-ignores-downtime',
    wordsOf('plant --mapping mapping.json --downtime downtime.csv --start-date "2027-03-24 06:00"'),
  );
  expect(
    machines.find(({ name }) => name === 'Line 1').jobs.every(({ dates }) => dates.setupStart >= '2027-03-24T12:00'),
  ).toBe(true);
  expect(machines.flatMap(({ jobs }) => jobs).length).toBeGreaterThan(1);
});
