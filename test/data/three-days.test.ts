import { afterAll, afterEach, expect, test } from 'vitest';
import { dataPath } from '../../bench/data.js';
import { launchChromium, openPage } from '../support/browser.js';
import { workspace } from '../support/cli.js';
import {
  figures,
  fillIn,
  lanes,
  minutesIn,
  press,
  save,
  seriousFindings,
  settled,
  solveFor,
  told,
} from '../support/page.js';
import { staticHost } from '../support/static-host.js';

const file = (name) => dataPath(`situations/three-days/${name}`);
const space = workspace();
const hosted = await staticHost('dist/page');
const browser = await launchChromium(false);
afterAll(() => browser.close());

const opened = { page: undefined, faults: [] };
async function open() {
  Object.assign(opened, await openPage(browser, hosted, { viewport: { width: 1440, height: 900 }, timezoneId: 'UTC' }));
  await settled(opened.page);
  return opened.page;
}
afterEach(async () => {
  await opened.page.close();
  expect(opened.faults).toEqual([]);
});

async function add(page, name) {
  await page.setInputFiles('#files', file(name));
  await settled(page);
}

/** Saves the board as `name`, and holds its figures against those of `firefly check` with these arguments. */
async function expectSameByCommand(page, name, problem, ...more) {
  space.write(name, space.read(await save(page, 'JSON', space)));
  const { stdout, stderr } = await space.firefly('check', file(problem), name, '--time-zone', 'UTC', '--json', ...more);
  expect(stdout, stderr).not.toBe('');
  const { machines, dates, tardiness } = JSON.parse(stdout);
  const jobs = machines.flatMap((machine) => machine.jobs);
  const [late, end, changeovers] = await figures(page);
  expect([late, end.slice(4), minutesIn(changeovers), JSON.parse(space.read(name)).tardiness]).toEqual([
    `${jobs.filter(({ lateBy }) => lateBy > 0).length} of ${jobs.length}`,
    dates.end.slice(0, 16).replace('T', ' '),
    Math.round(60 * machines.reduce((hours, { setupTime }) => hours + setupTime, 0)),
    tardiness,
  ]);
  expect(await seriousFindings(page)).toEqual([]);
}

const colours = async (page) =>
  Object.fromEntries(
    await page
      .locator('.key li')
      .evaluateAll((items) =>
        items.map((item) => [item.textContent, item.querySelector('[fill]').getAttribute('fill')]),
      ),
  );

test('a planner lives three days from the raw exports, and the command agrees on each', async () => {
  const page = await open();
  await add(page, 'tuesday.xlsx');
  expect(await page.getByLabel('The start').inputValue()).toMatch(/^2027-03-23/);
  await page.getByLabel('The start').fill('2027-03-23T06:00');
  await press(page, 'it starts then');
  await add(page, 'tuesday-plan.xlsx');
  await expectSameByCommand(page, 'tuesday.json', 'tuesday.xlsx', '--start-date', '2027-03-23 06:00');
  const { Mayo, Satay } = await colours(page);

  await fillIn(page, 'Next day', { 'The new export': file('wednesday-raw.xlsx') });
  expect(await told(page)).toMatch(/WO-5122 on Line 3.*1 order added: WO-5190.*17 orders dropped.*3 orders changed/s);
  const firsts = (await lanes(page)).map(([first]) => first);
  await solveFor(page, 'Improve from here');
  expect((await lanes(page)).map(([first]) => first)).toEqual(firsts);
  expect(await page.locator('.job title', { hasText: 'WO-5122' }).textContent()).toMatch(
    /: runs Wed 2027-03-24 12:00 .*running/,
  );
  await expectSameByCommand(
    page,
    'wednesday.json',
    'wednesday-raw.xlsx',
    '--start',
    'tuesday.json',
    '--now',
    '2027-03-24 06:00',
  );

  await page.reload();
  await fillIn(page, 'Next day', { 'The new export': file('thursday.xlsx') });
  await add(page, 'orders.csv');
  expect(await told(page)).toContain(
    'orders.csv takes the place of the orders in thursday.xlsx, whose other sheets stay.',
  );
  await add(page, 'rush.csv');
  expect(await told(page)).toContain('1 order added: WO-5192');
  await solveFor(page, 'Improve from here');
  const thursday = [
    '--start',
    'wednesday.json',
    '--now',
    '2027-03-25 06:00',
    '--orders',
    file('orders.csv'),
    '--orders',
    file('rush.csv'),
  ];
  await expectSameByCommand(page, 'thursday.json', 'thursday.xlsx', ...thursday);
  expect(await colours(page)).toMatchObject({ Mayo, Satay });
});

test('a file with one changed order updates it, and keeps the others', async () => {
  const page = await open();
  await add(page, 'one-changed.csv');
  await press(page, 'Update them, and keep the others');
  const { jobs } = JSON.parse(space.read(await save(page, 'Download problem', space)));
  expect([jobs.length, jobs[0]]).toEqual([
    48,
    expect.objectContaining({ name: 'P-2401', time: [95, 85, null, 115, null] }),
  ]);
});
