import { appendFileSync, cpSync, readdirSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test, vi } from 'vitest';
import { checkConfig } from '../../src/study/config.js';
import { convergenceChart } from '../../src/study/figures.js';
import { allRuns, planStudy } from '../../src/study/plan.js';
import { workspace } from '../support/cli.js';
import { STUDY, STUDY_RUNS, storedLines, storedRuns } from '../support/studies.js';

test('a study that is killed, torn and resumed equals one that was not', async () => {
  const space = workspace({ 'study.json': JSON.stringify(STUDY) });
  await space.firefly('template', 'plant');
  expect((await space.firefly('study', 'study.json', '--output', 'whole')).code).toBe(0);
  expect(storedRuns(space, 'whole')).toHaveLength(STUDY_RUNS);

  const first = space.launch(['study', 'study.json', '--output', 'cut', '--processes', 1]);
  await vi.waitFor(() => expect(storedLines(space, 'cut').length).toBeGreaterThan(2), { timeout: 60_000, interval: 5 });
  first.child.kill('SIGSTOP');
  expect(await space.firefly('study', 'study.json', '--output', 'cut')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('is running this study'),
  });
  first.child.kill('SIGKILL');
  await first.done;
  expect(storedLines(space, 'cut').length).toBeLessThan(STUDY_RUNS);
  appendFileSync(space.path('cut/runs.jsonl'), storedLines(space, 'whole').at(-1).slice(0, 200));

  expect(await space.firefly('study', 'study.json', '--output', 'cut')).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('not written whole'),
  });
  expect(storedRuns(space, 'cut')).toEqual(storedRuns(space, 'whole'));
  expect(space.read('cut/means.csv')).toBe(space.read('whole/means.csv'));
  expect(space.read('cut/report.html')).toMatch(/Rank sums.*Friedman.*Wilcoxon.*Mean convergence.*IFACL: f/s);
  expect(readdirSync(space.path('cut'))).toEqual(
    expect.arrayContaining(['means.md', 'means.tex', 'wilcoxon.csv', 'runs.csv']),
  );
});

test('a failed run does not end the rest, and a changed config or instance is noticed', async () => {
  const config = { instances: ['set'], algorithms: ['sa'], budget: { iterations: 20 }, bestKnown: 'best.csv' };
  const space = workspace({
    'set/bad.txt': '2 2 oops',
    'set/good.dat': '1 1 7 3',
    'best.csv': 'instance,best_known\ngood.dat,8',
    'c.json': JSON.stringify(config),
  });
  const study = () => space.firefly('study', 'c.json');
  expect(await study()).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/failed: bad, sa, seed 1: bad\.txt, line 1/),
  });
  expect(space.read('c-study/gaps.csv')).toContain('good,1,1,0,25\n');

  space.write('c.json', JSON.stringify({ ...config, budget: { iterations: 21 } }));
  expect(await study()).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('iterations of "sa" was 20, and is now 21'),
  });
  space.write('c.json', JSON.stringify(config));
  space.write('set/good.dat', '1 1 7 4');
  expect(await study()).toMatchObject({ code: 2, stderr: expect.stringContaining('the contents of "good" differ') });
  expect(storedLines(space, 'c-study')).toHaveLength(1);
});

test.each([
  [1, 8],
  [2, 5],
  [3, 5],
])('version %i of a study folder still opens, reports and resumes', async (version, count) => {
  const space = workspace();
  cpSync(`test/fixtures/study-v${version}`, space.folder, { recursive: true });
  const [means, runs] = [space.read('folder/means.csv'), space.read('folder/runs.jsonl')];
  space.write('folder/means.csv', '');
  expect(await space.firefly('study', '--report', '--output', 'folder')).toMatchObject({ code: 0, stderr: '' });
  expect(space.read('folder/means.csv')).toBe(means);
  expect((await space.firefly('study', 'config.json', '--output', 'folder')).stdout).toContain(
    `${count} runs, ${count} already`,
  );
  expect(space.read('folder/runs.jsonl')).toBe(runs);
});

test.each([
  ['v1-preset', { acceptance: 'always', brightness: 'loads' }, 'brightness of "ifacl" was makespan, and is now loads'],
  ['v2', { walk: 'short' }, 'walk of "ifacl" was full, and is now short'],
  ['v3', { meetingOrder: 'index' }, 'meetingOrder of "ifacl" was rotating, and is now index'],
])(
  'the folder %s resumes with the reading that it was planned with, to the same numbers',
  async (name, parameters, change) => {
    const space = workspace();
    cpSync(`test/fixtures/study-${name}`, space.folder, { recursive: true });
    const numbers = () =>
      storedLines(space, 'folder')
        .map((line) => JSON.parse(line))
        .map(({ variant, makespan, schedule, evaluations }) =>
          JSON.stringify([variant, makespan, schedule, evaluations]),
        )
        .sort();
    const released = numbers();
    for (const kept of [0, 3]) {
      space.write('folder/runs.jsonl', [...storedLines(space, 'folder').slice(0, kept), ''].join('\n'));
      expect(await space.firefly('study', 'config.json', '--output', 'folder')).toMatchObject({ code: 0 });
      expect(numbers()).toEqual(released);
    }
    const config = JSON.parse(space.read('config.json'));
    space.write('config.json', JSON.stringify({ ...config, parameters }));
    expect((await space.firefly('study', 'config.json', '--output', 'folder')).stderr).toContain(change);
  },
);

test("a webgpu study's runs share one device", async () => {
  const config = {
    instances: [{ generate: { jobs: 9, machines: 2 } }],
    algorithms: ['fa'],
    seeds: 3,
    budget: { iterations: 2 },
  };
  // Notes each device that the study's processes ask for.
  const spy = `import { appendFileSync } from 'node:fs';
    const { nodePlatform } = await import(${JSON.stringify(pathToFileURL('dist/node/platform.js'))});
    const { gpu } = nodePlatform;
    nodePlatform.gpu = (...args) => (appendFileSync('opened.txt', 'x'), gpu(...args));`;
  const space = workspace({ 'c.json': JSON.stringify(config), 'spy.mjs': spy });
  const env = { NODE_OPTIONS: '--import ./spy.mjs' };
  expect((await space.launch(['study', 'c.json', '--backend', 'webgpu'], env).done).code).toBe(0);
  expect(storedLines(space, 'c-study').map((line) => JSON.parse(line).backend)).toEqual(['webgpu', 'webgpu', 'webgpu']);
  expect(space.read('opened.txt')).toBe('x');
});

test('one high first point does not stretch a convergence chart', () => {
  const variants = ['sa', 'ga'].map((label) => ({ label, options: { iterations: 1000 } }));
  const cells = [9000, 120].map((first) => ({
    runs: [
      {
        history: [
          [0, 0, 0, first],
          [5, 0, 0, 110],
          [900, 0, 0, 100],
        ],
      },
    ],
  }));
  const { text } = convergenceChart({ variants }, { name: 'case', cells });
  const ticks = [...text.matchAll(/>([\d,]+)</g)].map(([, tick]) => Number(tick.replace(',', '')));
  expect(ticks).toEqual(expect.arrayContaining([100, 110]));
  expect(Math.max(...ticks)).toBe(1000);
});

const plan = async (config) => (await planStudy(checkConfig(config, 'c.json'), 'c.json', [])).manifest;

test("the presets are the paper's protocols", async () => {
  const dataset1 = await plan({ preset: 'dataset1' });
  expect(allRuns(dataset1)).toHaveLength(8100);
  expect(dataset1.variants[0].options).toMatchObject({ algorithm: 'ifacl', population: 50, iterations: 1000 });
  const dataset2 = await plan({ preset: 'dataset2', instances: ['examples/balanced-40x4.dat'] });
  expect(dataset2.variants[0].options).toMatchObject({ population: 100, iterations: 10_000 });
  expect(allRuns(await plan({ preset: 'quick' }))).toHaveLength(216);
});

test('lists of values multiply, for the algorithms that take them', async () => {
  const { variants } = await plan({
    instances: [STUDY.instances[0]],
    algorithms: ['fa', 'sa'],
    parameters: { population: [10, 20], gamma: [1, 2] },
  });
  expect(variants.map(({ label }) => label)).toEqual([
    ...['fa population=10 gamma=1', 'fa population=10 gamma=2', 'fa population=20 gamma=1', 'fa population=20 gamma=2'],
    ...['sa population=10', 'sa population=20'],
  ]);
});

test.each([
  [{ algorithms: ['tabu'] }, /c\.json, algorithms\[0\]: expected/],
  [{ algorithms: [{ algorithm: 'sa', gamma: 1 }] }, /algorithms\[0\]: gamma does not apply to sa/],
  [{ parameters: { populaton: 5 } }, /none of the algorithms has the parameter "populaton"/],
  [{ seed: 3 }, /there is no field "seed"/],
  [{ instances: ['nowhere'] }, /nowhere: cannot read it/],
])('refuses a config with %j', async (change, message) => {
  await expect(plan({ preset: 'quick', ...change })).rejects.toThrow(message);
});
