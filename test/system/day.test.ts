import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { afterAll, afterEach, expect, test } from 'vitest';
import { launchChromium, openPage } from '../support/browser.js';
import { workspace } from '../support/cli.js';
import {
  bar,
  drop,
  figures,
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

const HEADER = 'Order no;Customer;Resin;Due;Cavities;Press 1 (pcs/h);Press 2 (pcs/h);Press 3 (pcs/h);Qty';
const ORDERS = [
  '004711;Brook Supplies;PP natural;15.03.2027 12:00;4;1200;800;;6000',
  '004712;Harbour Foods;PP natural;15.03.2027 18:00;2;600;500;400;3000',
  '004713;Brook Supplies;PP black;15.03.2027 14:00;8;;1500;1200;9000',
  '004714;<b>Quay</b> Garden;ABS grey;16.03.2027;2;400;;300;2400',
  '004715;Harbour Foods;PP black;16.03.2027;4;900;750;600;4500',
  '004716;Quay Garden;ABS grey;15.03.2027 16:00;1;300;240;;1800',
  '004717;Mill Lane Toys;PP natural;16.03.2027;8;1800;1200;900;7200',
  '004718;Mill Lane Toys;ABS grey;16.03.2027;4;700;600;450;3600',
];
const RUSH = '004799;Harbour Foods;PP black;15.03.2027 09:00;2;900;900;900;900';
const exportOf = (orders) =>
  ['Open production orders;;;', ';;;', HEADER, ...orders, 'Printed 15.03.2027 05:55;;;'].join('\r\n');
const CHANGEOVERS = { 'Sheet2.csv': readFileSync('examples/export/Sheet2.csv', 'utf8') };
const PRESSES = {
  'presses.csv': `Machine;Ready at\n${[1, 2, 3].map((n) => `Press ${n};15.03.2027 06:00`).join('\n')}`,
};

const space = workspace();
const hosted = await staticHost('dist/page');
const browser = await launchChromium(false);
afterAll(() => browser.close());

const opened = { page: undefined, faults: [] };
async function open(options = {}) {
  Object.assign(opened, await openPage(browser, hosted, { viewport: { width: 1400, height: 1000 }, ...options }));
  await opened.page.getByText('48 jobs').waitFor();
  return opened.page;
}
afterEach(async () => {
  await opened.page.close();
  expect(opened.faults).toEqual([]);
});

/** To the end of a machine's row. */
async function drag(page, order, machine) {
  await bar(page, order).hover({ force: true });
  await page.mouse.down();
  const { x, y, width, height } = await page.locator('.rows').boundingBox();
  await page.mouse.move(x + width - 2, y + ((machine + 0.5) * height) / 3, { steps: 3 });
  await page.mouse.up();
}

async function answer(page, ...answers) {
  for (const text of answers) await press(page, text);
}

test("a planner's day", async () => {
  const page = await open();
  await drop(page, { 'Orders-0555.csv': exportOf(ORDERS), ...CHANGEOVERS });
  await drop(page, PRESSES);
  expect(await page.locator('.files li').count()).toBe(3);
  expect(await page.getByLabel('Meaning of Resin').inputValue()).toBe('family');
  expect(await page.getByRole('cell', { name: '<b>Quay</b> Garden' }).count()).toBe(1);
  expect(await seriousFindings(page)).toEqual([]);
  await answer(page, 'they are in minutes', 'Go to the plan');

  expect(await page.getByLabel('Aim').inputValue()).toBe('tardiness');
  await solveFor(page, 'Solve');
  const [solved, solvedFigures] = [await lanes(page), await figures(page)];
  expect(solvedFigures[3]).toBe('optimal, up to rounding');

  await drag(page, '004713', 0);
  expect(await told(page)).toBe('Refused: job "004713" may not run on "Press 1".');
  expect(await lanes(page)).toEqual(solved);
  await drag(page, '004711', 1);
  expect((await lanes(page))[1].at(-1)).toBe('004711');
  expect((await figures(page))[0]).not.toBe(solvedFigures[0]);
  await page.keyboard.press('Control+z');
  expect([await lanes(page), await figures(page)]).toEqual([solved, solvedFigures]);

  const slow = solved[2].includes('004717') ? 1 : 2;
  await drag(page, '004717', slow);
  await press(page, 'Pin');
  await page.locator('#gantt').press('Shift+ArrowUp');
  expect(await told(page)).toContain('job "004717" is pinned to');
  await page.getByLabel('Freeze what starts before').fill('2027-03-15T08:00');
  const firsts = (await lanes(page)).map(([first]) => first);
  await drag(page, firsts[0], 1);
  expect(await told(page)).toContain('is frozen');

  await drop(page, { 'Orders-0740.csv': exportOf([...ORDERS, RUSH]) });
  expect(await told(page)).toMatch(/Orders-0740.csv takes the place of Orders-0555.csv.*1 order added: 004799/s);
  await solveFor(page, 'Improve from here');
  const replanned = await lanes(page);
  expect(replanned.map(([first]) => first)).toEqual(firsts);
  expect(replanned[slow]).toContain('004717');
  expect(replanned.flat()).toHaveLength(9);
  const shown = await figures(page);
  expect(await seriousFindings(page)).toEqual([]);

  await page.reload();
  await settled(page);
  expect([await lanes(page), await figures(page)]).toEqual([replanned, shown]);
  expect(await page.locator('.job', { hasText: /004717.*pinned/ }).count()).toBe(1);
  expect(await page.getByLabel('Freeze what starts before').inputValue()).toBe('2027-03-15T08:00');

  const [workbook, report] = [await save(page, 'Workbook', space), await save(page, 'HTML report', space)];
  for (const name of ['Machines', 'Data', 'Compare', 'Benchmark']) {
    await page.getByRole('tab', { name }).click();
    expect(await seriousFindings(page), name).toEqual([]);
    if (name === 'Data') await save(page, 'Download mapping', space);
  }
  for (const [name, text] of Object.entries({
    'Orders-0740.csv': exportOf([...ORDERS, RUSH]),
    ...CHANGEOVERS,
    ...PRESSES,
  }))
    space.write(`plant/${name}`, text);
  const checked = await space.firefly('check', 'plant', workbook, '--mapping', 'mapping.json', '--json');
  const { machines, dates } = JSON.parse(checked.stdout);
  const jobs = machines.flatMap((machine) => machine.jobs);
  const changeovers = machines.reduce((sum, { setupTime }) => sum + setupTime, 0);
  expect(shown[0]).toBe(`${jobs.filter(({ lateBy }) => lateBy > 0).length} of 9`);
  expect(shown[1]).toContain(dates.end.slice(0, 16).replace('T', ' '));
  expect(minutesIn(shown[2])).toBeCloseTo(60 * changeovers);
  expect(machines.map((machine) => machine.jobs.map(({ name }) => name))).toEqual(replanned);
  expect(jobs.filter(({ pinned }) => pinned).map(({ name }) => name)).toEqual(['004717']);

  const printed = await openPage(browser, pathToFileURL(space.path(report)).href);
  const widthOfBar = async () => (await bar(printed.page, '004717').boundingBox()).width;
  const narrow = await widthOfBar();
  await printed.page.getByLabel('4×').check();
  expect(await widthOfBar()).toBeGreaterThan(3 * narrow);
  expect(
    (await printed.page.pdf({ preferCSSPageSize: true })).toString('latin1').match(/\/Type \/Page\b/g),
  ).toHaveLength(1 + 3);
  expect([await seriousFindings(printed.page), printed.faults]).toEqual([[], []]);
  await printed.page.close();

  await press(page, 'Forget it all');
  await page.reload();
  await page.getByText('48 jobs').waitFor();
  expect(await page.getByRole('button', { name: 'Solve', exact: true }).count()).toBe(1);
});

test("a column's meaning and unit can be changed, and the saved mapping serves the next file", async () => {
  const page = await open({ colorScheme: 'dark' });
  const orders = (time) => `Job,A (min),B (min),Wanted\nx,${time},90,1\ny,30,90,5`;
  await drop(page, { 'monday.csv': orders(60) });
  await page.getByLabel('Meaning of Wanted').selectOption('due');
  await settled(page);
  await page.getByLabel('Unit of Wanted').selectOption('hours');
  await answer(page, 'Save mapping', 'Remove all files');
  await drop(page, { 'tuesday.csv': orders(70) });
  expect(await told(page)).toContain('The mapping that you saved');
  await press(page, 'Go to the plan');
  await solveFor(page, 'Solve');
  expect(await page.locator('.figures').innerText()).toMatch(/1 of 2\s+weighted lateness 10 min\n/);
  expect(await seriousFindings(page)).toEqual([]);

  await page.getByRole('tab', { name: 'Data' }).click();
  await page.getByLabel('Meaning of B (min)').selectOption('note');
  await settled(page);
  expect(await page.locator('#problem').innerText()).toContain('1 machine,');
});

test('a file of other orders adds to the orders, and a fault in it is told at its own place', async () => {
  const page = await open();
  await drop(page, { 'orders.csv': exportOf(ORDERS), ...CHANGEOVERS, ...PRESSES });
  await answer(page, 'they are in minutes', 'Go to the plan');
  await solveFor(page, 'Solve');
  await drop(page, { 'rush.csv': `${HEADER}\n${RUSH.replace('900;900', '900;fast')}` });
  expect(await told(page)).toMatch(/^Refused: rush\.csv, row 2, column 7 \(G\): .*"fast"/);
  await drop(page, { 'rush.csv': `${HEADER}\n${RUSH}` });
  expect(await told(page)).toMatch(
    /rush.csv are added to those of orders.csv.*1 order added: 004799.*No other order has moved/s,
  );
  const workbook = await save(page, 'Workbook', space);
  await page.getByRole('tab', { name: 'Data' }).click();
  expect(await space.firefly('check', await save(page, 'Download problem', space), workbook)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('004799'),
  });
  await drop(page, { 'later.csv': exportOf([...ORDERS.slice(1), RUSH]) });
  await press(page, 'Replace all orders');
  expect(await page.locator('.files li').count()).toBe(3);
  expect(await told(page)).toContain('1 order dropped: 004711');
});

test('it opens a saved plan, and finds, sorts and moves its orders by keyboard', async () => {
  const page = await open();
  await space.firefly('solve', `${process.cwd()}/examples/plant`, '--iterations', 2, '-o', 'saved.xlsx');
  await page.setInputFiles('#files', space.path('saved.xlsx'));
  await settled(page);
  const whole = await lanes(page);
  expect(whole.flat()).toHaveLength(48);

  await page.getByRole('button', { name: 'Order', exact: true }).dblclick();
  expect(await page.locator('.orders .order').first().innerText()).toBe('P-2448');
  // An order that is readable in the whole plan would need no zoom.
  await page.getByLabel('Fold closed time').uncheck();
  await page.getByLabel('Find an order').fill('2417');
  await page.keyboard.press('Enter');
  await expect.poll(async () => (await lanes(page)).flat().length).toBeLessThan(48);
  expect([await page.locator('.orders .order').allInnerTexts(), (await lanes(page)).flat()]).toEqual([
    ['P-2417'],
    expect.arrayContaining(['P-2417']),
  ]);

  await press(page, 'Whole plan');
  const leftEdge = async () => Number(await page.getByLabel('Pan').inputValue());
  await page.locator('.axis').hover();
  await page.keyboard.down('Control');
  await page.mouse.wheel(0, -100);
  await page.keyboard.up('Control');
  await expect.poll(leftEdge).toBeGreaterThan(0);
  const zoomed = await leftEdge();
  await page.mouse.down();
  await page.locator('.axis').hover({ position: { x: 20, y: 10 } });
  await page.mouse.up();
  await expect.poll(leftEdge).toBeGreaterThan(zoomed);

  await press(page, 'Whole plan');
  await bar(page, whole[0][0]).click({ force: true });
  await page.keyboard.press('Shift+ArrowRight');
  expect((await lanes(page))[0].slice(0, 2)).toEqual([whole[0][1], whole[0][0]]);
});

test('doubts about rows and words are settled in the page, which names no flags', async () => {
  const page = await open();
  await page.getByRole('tab', { name: 'Data' }).click();
  await press(page, 'Remove all files');
  await drop(page, { 'jobs.csv': 'Job,Status,Line 1,Due,Priority\na,open,5,9,Low\nb,closed,6,9,Low\nc,open,7,9,High' });
  await press(page, 'rows with "closed" are left out');
  const data = page.getByRole('group', { name: 'Data' });
  await data.getByText('1 of the rows of "jobs" is left out').waitFor();
  expect(await data.locator('.warnings').innerText()).toContain('"Priority that counts most: highest"');
  expect(await data.innerText()).not.toMatch(/--[a-z]/);
  await data.getByText('Words', { exact: true }).click();
  await data.getByLabel(/^closed/).selectOption('yes');
  await page.getByText('3 jobs').first().waitFor();
  await data.getByText('More ways to read').click();
  expect(await data.getByLabel('Text encoding').innerText()).toContain('Korean');
  expect(await seriousFindings(page)).toEqual([]);
});
