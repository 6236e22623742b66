import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { dataPath, dataTable } from '../../bench/data.js';
import { readProblem, solve } from '../../src/node/index.js';
import { toSpec } from '../../src/plant/to-spec.js';
import { csvTable } from '../../src/table-reader/cells/csv.js';
import { firstRows } from '../../src/table-reader/cells/table.js';
import { decodeText } from '../../src/text/decoding.js';
import { markup } from '../../src/text/markup.js';
import { workspace } from '../support/cli.js';

const space = workspace();
const plants = dataTable('planner/optima.csv').map(({ folder, optimum }) => [folder, Number(optimum)]);
const saveAsWorkbook = (name, folder) =>
  execFileSync(
    'soffice',
    [
      `-env:UserInstallation=${pathToFileURL(space.path('profile'))}`,
      '--headless',
      '--convert-to',
      'xlsx',
      '--outdir',
      folder,
      name,
    ],
    { cwd: space.folder, stdio: 'ignore' },
  );

const CELLS = {
  numbers: (value) => markup`<table:table-cell office:value-type="float" office:value="${value}"/>`,
  formulas: (value) =>
    markup`<table:table-cell table:formula="of:=${value - 0.1}+0.1" office:value-type="float" office:value="${value - 0.1 + 0.1}"/>`,
  times: (value) =>
    markup`<table:table-cell table:style-name="clock" office:value-type="time" office:time-value="PT${value * 60}S"/>`,
};

/** The folder as a flat OpenDocument spreadsheet, for LibreOffice to save as a workbook. */
function spreadsheetOf(folder, numberCell) {
  const sheets = readdirSync(folder).map((name) => {
    const table = csvTable(decodeText(readFileSync(`${folder}/${name}`), name), name);
    const cell = (text) =>
      /^[\d.,]+$/.test(text)
        ? numberCell(Number(text.replace(',', '.')))
        : markup`<table:table-cell><text:p>${text}</text:p></table:table-cell>`;
    return markup`<table:table table:name="${table.name}">${firstRows(table, Infinity).map(({ cells }) => markup`<table:table-row>${cells.map(cell)}</table:table-row>`)}</table:table>`;
  });
  const spaces = Object.entries({
    office: 'office',
    table: 'table',
    text: 'text',
    style: 'style',
    number: 'datastyle',
  }).map(([prefix, name]) => markup` xmlns:${prefix}="urn:oasis:names:tc:opendocument:xmlns:${name}:1.0"`);
  return markup`<?xml version="1.0" encoding="UTF-8"?><office:document${spaces} xmlns:of="urn:oasis:names:tc:opendocument:xmlns:of:1.2" \
office:version="1.2" office:mimetype="application/vnd.oasis.opendocument.spreadsheet"><office:automatic-styles>\
<number:time-style style:name="hm"><number:hours/><number:text>:</number:text><number:minutes number:style="long"/></number:time-style>\
<style:style style:name="clock" style:family="table-cell" style:data-style-name="hm"/></office:automatic-styles>\
<office:body><office:spreadsheet>${sheets}</office:spreadsheet></office:body></office:document>`.text;
}

test.each(plants)('%s solves to %f, as a folder and as a workbook saved by LibreOffice', async (name, makespan) => {
  const folder = dataPath(`planner/${name}`);
  expect(await solve(await readProblem(folder))).toMatchObject({ makespan, status: 'optimal' });
  for (const kind of name === 'long-table' ? Object.keys(CELLS) : ['numbers']) {
    space.write(`${name}.fods`, spreadsheetOf(folder, CELLS[kind]));
    saveAsWorkbook(`${name}.fods`, kind);
    const problem = await readProblem(space.path(`${kind}/${name}.xlsx`));
    expect([problem.warnings, problem.unit]).toEqual([[], kind === 'times' ? 'minutes' : undefined]);
    expect((await solve(problem)).makespan).toBe(makespan);
  }
});

test('a plan that LibreOffice has opened and saved still checks', async () => {
  const folder = dataPath('planner/european-excel');
  await space.firefly('solve', folder, '--output', 'plan.xlsx');
  saveAsWorkbook('plan.xlsx', 'saved');
  expect((await space.firefly('check', folder, 'saved/plan.xlsx')).stdout).toContain('Makespan 170.5\n');
});

test('a run that is optimal at once has no needless changeovers', async () => {
  const { makespan, machines } = await solve(await readProblem(dataPath('situations/needless-changeovers/plant')));
  expect([makespan, machines.reduce((sum, { setupTime }) => sum + setupTime, 0)]).toEqual([1000, 10]);
});

test('whole campaigns are moved', async () => {
  const problem = await readProblem(dataPath('families/400x8-unrelated.json'));
  expect(await solve(problem, { backend: 'cpu', iterations: 100 })).toMatchObject({
    makespan: 1700,
    status: 'optimal',
  });
});

test('the first bound knows of bottleneck machines', async () => {
  const problem = await readProblem(dataPath('situations/bound-with-bottleneck-machines/problem.json'));
  const { makespan, lowerBound } = await solve(problem, { backend: 'cpu', iterations: 20 });
  expect(lowerBound / makespan).toBeGreaterThan(0.95);
});

test('the raw export has the orders and times of the one that was cleaned', async () => {
  const [raw, cleaned] = await Promise.all(
    ['wednesday-raw', 'wednesday'].map((name) =>
      readProblem(dataPath(`situations/three-days/${name}.xlsx`), { startDate: '2027-03-24 06:00', timeZone: 'UTC' }),
    ),
  );
  const timesOn = (problem) => new Map(toSpec(problem).jobs.map(({ name, time }) => [name, time]));
  expect(raw.jobNames.toSorted()).toEqual(cleaned.jobNames.toSorted());
  const times = timesOn(cleaned);
  for (const [name, own] of timesOn(raw))
    for (const [machine, time] of own.entries())
      if (time !== null) expect(time, name).toBeCloseTo(times.get(name)[machine], 1);
});
