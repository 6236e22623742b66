import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { afterAll, afterEach, expect, test, vi } from 'vitest';
import { launchChromium, openPage } from '../support/browser.js';
import { workspace } from '../support/cli.js';
import { drop, finished, minutesIn, press, save as saveIn, seriousFindings, settled } from '../support/page.js';
import { staticHost } from '../support/static-host.js';
import { storedLines } from '../support/studies.js';

const BENCHMARK = resolve('examples/balanced-40x4.dat');
const space = workspace({ 'bad.csv': 'Job,A\n<b>a</b>,1\n<B>A</B>,2' });
const server = space.launch(['web', '--port', 0]);
const served = await vi.waitFor(() => /http:\S+/.exec(server.seen.stdout)[0], 20_000);
const hosted = await staticHost('dist/page');
const [withGpu, withoutGpu] = [await launchChromium(true), await launchChromium(false)];
afterAll(() => Promise.all([withGpu.close(), withoutGpu.close()]));

const opened = { page: undefined, faults: [] };
async function open(browser = withGpu, url = served, options = {}) {
  Object.assign(opened, await openPage(browser, url, options));
  await opened.page.getByText('48 jobs').waitFor();
  return opened.page;
}
afterEach(async () => {
  await opened.page.close();
  expect(opened.faults).toEqual([]);
});

async function run(page, view, fields, button) {
  await settled(page);
  await page.getByRole('tab', { name: view }).click();
  if (view === 'Plan' && !(await page.getByLabel('Algorithm', { exact: false }).first().isVisible()))
    await page.getByText('Search settings').click();
  for (const [name, value] of Object.entries(fields)) {
    const field = page.locator(`#${view.toLowerCase()} [name=${name}]`).first();
    await (['objective', 'algorithm', 'backend'].includes(name)
      ? field.selectOption(value)
      : field.fill(String(value)));
  }
  await press(page, button);
}

const save = (page, button) => saveIn(page, button, space);
const figure = (page, name) =>
  page
    .locator('.figures div', { has: page.getByText(name, { exact: true }) })
    .locator('.figure')
    .innerText();

test('solves an uploaded benchmark file on WebGPU, and its plan passes firefly check', async () => {
  const page = await open();
  expect(await page.locator('#adapter').innerText()).toMatch(/WebGPU: .*swiftshader/i);
  await page.setInputFiles('#files', BENCHMARK);
  await run(page, 'Plan', { algorithm: 'ifacl', backend: 'webgpu', timeLimit: '', iterations: 20 }, 'Solve');
  expect(await finished(page)).toContain('ifacl on webgpu');
  for (const button of ['Workbook', 'CSV', 'JSON', 'Solution file']) {
    expect((await space.firefly('check', BENCHMARK, await save(page, button))).stdout).toContain(
      `Makespan ${await figure(page, 'End')}\n`,
    );
  }
  for (const button of ['HTML report', 'SVG chart']) expect(space.read(await save(page, button))).toContain('<svg');
});

test('solves the template for its due dates, and says that WebGPU had no part', async () => {
  const page = await open();
  await page.getByRole('tab', { name: 'Data' }).click();
  await page.setInputFiles('#files', space.path(await save(page, 'Get a template')));
  await run(page, 'Plan', { objective: 'tardiness', backend: 'webgpu' }, 'Solve');
  await finished(page);
  expect(await page.locator('#plan').innerText()).toMatch(
    /0 of 8.*Mon 2027-03-01 08:15.*2 h 15 min.*optimal.*has no shaders/s,
  );
});

test('gives the same schedule as Node, on both back ends, from a plain host under a sub-path', async () => {
  const { machines } = JSON.parse(
    (await space.firefly('solve', BENCHMARK, '--seed', 5, '--population', 4, '--iterations', 6, '--json')).stdout,
  );
  const page = await open(withGpu, hosted);
  expect(await page.evaluate('crossOriginIsolated')).toBe(false);
  await page.setInputFiles('#files', BENCHMARK);
  for (const [backend, button] of [
    ['webgpu', 'Solve'],
    ['cpu', 'Solve afresh'],
  ]) {
    await run(page, 'Plan', { backend, seed: 5, population: 4, timeLimit: '', iterations: 6 }, button);
    await finished(page);
    expect(JSON.parse(space.read(await save(page, 'JSON')))).toMatchObject({ backend, machines });
  }
});

test('shows the plan live, and keeps it when stopped', async () => {
  const page = await open();
  await run(page, 'Plan', { objective: 'makespan', timeLimit: 1000 }, 'Solve');
  await page.locator('#gantt .job').first().waitFor();
  const live = minutesIn(/after .*/.exec(await page.locator('.figures').innerText())[0]);
  await page.locator('#plan .stop').click();
  expect(await finished(page)).toContain('stopped early');
  expect(JSON.parse(space.read(await save(page, 'JSON'))).makespan).toBeLessThanOrEqual(live);

  await page.locator('#gantt').press('ArrowRight');
  await page.keyboard.press('ArrowDown');
  expect(await page.locator('#job-times').innerText()).toMatch(
    /on Disperser 2\n.*Due\s.*Starts\sMon 03-01 [\d:]+\sEnds/s,
  );
  await page.locator('#gantt .job').last().locator('rect').last().click({ force: true });
  expect(await page.locator('#job-times').innerText()).toMatch(/on Pilot line$/m);
});

test("shows a bad file's error in place, as text, and then takes dropped tables", async () => {
  const page = await open();
  await page.setInputFiles('#files', space.path('bad.csv'));
  await page.locator('#problem-error').waitFor();
  expect(await page.locator('#problem-error').innerText()).toMatch(
    /^bad\.csv, row 3, column 1 \(A\): duplicate job "<B>A<\/B>"/,
  );

  const tables = ['jobs', 'setups'].map((name) => [`${name}.csv`, readFileSync(`examples/plant/${name}.csv`, 'utf8')]);
  await press(page, 'Remove bad.csv');
  await drop(page, Object.fromEntries(tables));
  expect(await page.locator('#problem-error').isVisible()).toBe(false);
  expect(await page.getByLabel('Meaning of Family').inputValue()).toBe('family');
});

test('without an adapter it says so, and solves on Web Workers, at phone width', async () => {
  const page = await open(withoutGpu, hosted, { viewport: { width: 360, height: 740 } });
  await page.getByText('No WebGPU adapter').waitFor();
  await run(page, 'Plan', { timeLimit: 0.5 }, 'Solve');
  expect(await finished(page)).toContain('memetic on cpu');
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
});

test('compares variants over seeds, shows their swarms, and gives a study with the same results', async () => {
  const page = await open(withGpu, hosted);
  await page.getByRole('tab', { name: 'Data' }).click();
  await page.keyboard.press('ArrowRight');
  await press(page, 'Generate');
  await page.getByRole('checkbox', { name: 'memetic' }).uncheck();
  await run(page, 'Compare', { maleFactor: '1 +* r', backend: 'cpu' }, 'Compare');
  expect(await finished(page, 'compare')).toContain('maleFactor, at character 4');
  const fields = {
    populations: '8, 20',
    parameters: 'gamma = 2',
    maleFactor: '0.5; max(0, 1 - r)',
    iterations: 15,
    seeds: 2,
  };
  await run(page, 'Compare', fields, 'Compare');
  expect(await finished(page, 'compare')).toContain('12 of 12 runs');
  const rows = (await page.locator('#compare-table tbody tr').allInnerTexts()).map((row) => row.split('\t'));
  expect(rows.map(([label]) => label)).toContain('ifacl population=20 maleFactor=max(0, 1 - r)');
  expect(await page.locator('#swarm').innerText()).toMatch(/Diversity.*Median.*Distances between 20 fireflies/s);
  const shades = await page
    .locator('#swarm canvas')
    .evaluate((canvas) => new Set(canvas.getContext('2d').getImageData(0, 0, 20, 20).data).size);
  expect(shades).toBeGreaterThan(20);
  expect(await seriousFindings(page)).toEqual([]);
  await space.firefly('study', await save(page, 'Download study config'), '--output', 'compared');
  const studied = storedLines(space, 'compared').map((line) => JSON.parse(line));
  const downloaded = space.read(await save(page, 'Download runs')).replaceAll('"', '');
  expect(studied).toHaveLength(12);
  for (const { variant, seed, makespan } of studied) expect(downloaded).toContain(`${variant},${seed},${makespan},`);
});

test('Compare compiles before it starts the clock, and shows no result for a run that never iterated', async () => {
  const page = await open();
  await page.getByRole('tab', { name: 'Compare' }).click();
  for (const name of ['memetic', 'sa']) await page.getByRole('checkbox', { name, exact: true }).uncheck();
  await run(page, 'Compare', { backend: 'webgpu', populations: 8, timeLimit: 1 }, 'Compare');
  expect(await finished(page, 'compare')).toContain('1 of 1 runs');
  await run(page, 'Compare', { backend: 'cpu', populations: 200_000, timeLimit: 0.1 }, 'Compare');
  expect(await finished(page, 'compare')).toContain('0 of 1 runs');
  expect(await page.locator('#compare-table tbody tr').innerText()).toMatch(/^ifacl\t+0\t+no result/);
});

test('benchmarks the adapter against the CPU', async () => {
  const page = await open();
  await run(page, 'Benchmark', { jobs: 12, machines: 3, seconds: 2 }, 'Run benchmark');
  expect(await finished(page, 'benchmark')).toContain('Done');
  const { format, measurements, batches } = JSON.parse(space.read(await save(page, 'Download JSON')));
  expect(format).toBe('firefly-bench');
  expect(new Set(batches.map(({ backend }) => backend))).toEqual(new Set(['cpu', 'webgpu']));
  expect(new Set(measurements.map(({ algorithm, backend }) => `${algorithm} ${backend}`)).size).toBe(4);
});
