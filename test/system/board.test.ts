import { readFileSync } from 'node:fs';
import { afterAll, afterEach, expect, test } from 'vitest';
import { launchChromium, openPage } from '../support/browser.js';
import { workspace } from '../support/cli.js';
import {
  bar,
  drop,
  figures,
  fillIn,
  lanes,
  press,
  save,
  seriousFindings,
  settled,
  solveFor,
  told,
} from '../support/page.js';
import { staticHost } from '../support/static-host.js';

const ORDERS = ['a,red,100,2027-03-01', 'b,red,200,2027-03-02', 'c,blue,300,2027-03-02', 'd,blue,400,2027-03-03'];
const exportOf = (rows) =>
  ['Order,Family,Qty,Due,Line 1 (pcs/h),Line 2 (pcs/h)', ...rows.map((row) => `${row},100,100`)].join('\n');
const PLANT = {
  'orders.csv': exportOf(ORDERS),
  'machines.csv': 'Machine,Ready at\nLine 1,2027-03-01 06:00\nLine 2,2027-03-01 06:00',
};
const PLAN = { 'plan.csv': 'Machine,Job,Setup start\nLine 1,a\nLine 1,d\nLine 2,b\nLine 2,c' };

const hosted = await staticHost('dist/page');
const browser = await launchChromium(false);
afterAll(() => browser.close());

const opened = { context: undefined, faults: [] };
async function openTab() {
  const { page, faults } = await openPage(opened.context, hosted);
  opened.faults.push(faults);
  await settled(page);
  return page;
}
async function open(options = {}) {
  opened.context = await browser.newContext({ viewport: { width: 1400, height: 900 }, timezoneId: 'UTC', ...options });
  const page = await openTab();
  await drop(page, PLANT);
  await drop(page, PLAN);
  return page;
}
afterEach(async () => {
  await opened.context.close();
  expect(opened.faults.splice(0).flat()).toEqual([]);
});

const PLANNED = [
  ['a', 'd'],
  ['b', 'c'],
];
const job = (page, order) => bar(page, new RegExp(`^${order} `));
const choose = (page, order) => job(page, order).click({ force: true });
const facts = (page) => page.locator('#job-times').innerText();
const widthOf = async (page, order) => (await job(page, order).boundingBox()).width;

async function middleOf(page, order) {
  const { x, y, width, height } = await job(page, order).boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

/** Each finger goes from a point by an offset. They come down one after the other, as real ones do. */
async function touch(page, ...fingers) {
  const session = await page.context().newCDPSession(page);
  const send = (type, share, count = fingers.length) =>
    session.send('Input.dispatchTouchEvent', {
      type,
      touchPoints: fingers
        .slice(0, count)
        .map(([{ x, y }, dx, dy], id) => ({ id, x: x + share * dx, y: y + share * dy })),
    });
  for (const count of fingers.keys()) await send('touchStart', 0, count + 1);
  for (let step = 1; step <= 8; step++) await send('touchMove', step / 8);
  await send('touchEnd', 1, 0);
}

test('a pinch zooms and moves nothing, and one finger drags straight down', async () => {
  const page = await open({ viewport: { width: 820, height: 1100 }, hasTouch: true, isMobile: true });
  const before = await widthOf(page, 'b');
  // Alone, the first finger would take its order behind the next.
  await touch(page, [await middleOf(page, 'a'), 450, 0], [await middleOf(page, 'b'), -120, 0]);
  await expect.poll(() => page.getByRole('button', { name: 'Whole plan' }).isEnabled()).toBe(true);
  await press(page, 'Whole plan');
  expect([await lanes(page), await widthOf(page, 'b')]).toEqual([PLANNED, before]);

  const [from, to] = [await middleOf(page, 'a'), await middleOf(page, 'b')];
  await touch(page, [from, 0, to.y - from.y]);
  await expect.poll(() => lanes(page)).toEqual([['d'], ['a', 'b', 'c']]);
});

test('a notch of the wheel zooms by a quarter', async () => {
  const page = await open();
  const before = await widthOf(page, 'c');
  await job(page, 'c').hover({ force: true });
  await page.keyboard.down('Control');
  await page.mouse.wheel(0, -120);
  await expect.poll(async () => (await job(page, 'c').boundingBox()).width / before).toBeGreaterThan(1.05);
  expect((await widthOf(page, 'c')) / before).toBeLessThan(1.26);
});

test('each of two tabs keeps its own files and plan', async () => {
  const [first, second] = [await open(), await openTab()];
  expect(await lanes(second)).toEqual(PLANNED);
  await second.getByRole('tab', { name: 'Data' }).click();
  await press(second, 'Remove all files');
  await drop(second, { 'other.csv': 'Job,Oven 1 (min)\nbread,40' });
  await press(second, 'Go to the plan');
  await solveFor(second, 'Solve');
  await choose(first, 'a');
  await first.keyboard.press('Shift+ArrowRight');
  for (const page of [second, first]) {
    await page.reload();
    await settled(page);
  }
  expect([await lanes(first), await lanes(second)]).toEqual([
    [
      ['d', 'a'],
      ['b', 'c'],
    ],
    [['bread:']],
  ]);
});

test('edits outlive the next export and a reload, are listed, and can be taken back', async () => {
  const page = await open();
  await choose(page, 'a');
  await press(page, 'Done');
  await choose(page, 'c');
  await fillIn(page, 'Running…', { 'Running on': 'Line 1', 'Done so far': '100' });
  await choose(page, 'b');
  await fillIn(page, 'Change…', { Quantity: '500', Priority: '2', Due: '2027-03-01', 'By the time': '12:00' });
  await press(page, 'Line 2');
  expect(await seriousFindings(page)).toEqual([]);
  await press(page, 'Mark as down');
  await fillIn(page, 'Add an order', { Order: 'e', Family: 'red', Qty: '50', 'Line 1 (pcs/h)': 'quick' });
  expect(await page.getByRole('alert').innerText()).toMatch(/Refused: the added order e.*"quick"/);
  await page.getByRole('dialog').getByLabel('Line 1 (pcs/h)').fill('100');
  await press(page, 'Add');

  await drop(page, { 'orders.csv': exportOf([...ORDERS, 'f,red,0.001,2027-03-09']) });
  await page.reload();
  await settled(page);
  expect((await lanes(page)).flat().sort()).toEqual([...'bcdef']);
  await choose(page, 'c');
  expect(await facts(page)).toMatch(/on Line 1 · running.*Starts\sMon 03-01 06:00.*Still takes\s2 h\n/s);
  await choose(page, 'b');
  expect(await facts(page)).toMatch(/Late by 3 h\. Line 2 is down until Mon 03-01 10:00\..*Qty\s500/s);
  expect(await page.locator('.figures').innerText()).toContain('weighted lateness 6 h');

  await page.getByRole('tab', { name: 'Edits' }).click();
  const takeBack = page.getByRole('button', { name: /^Take back/ });
  expect(await takeBack.count()).toBe(7);
  for (let edit = 0; edit < 7; edit++) {
    await takeBack.first().click();
    await settled(page);
  }
  expect([(await lanes(page)).flat().sort(), (await figures(page))[0]]).toEqual([[...'abcdf'], '0 of 5']);
});

test('the next day follows the plan, and a freeze holds what it does in the command', async () => {
  const page = await open();
  const space = workspace(Object.fromEntries(Object.entries(PLANT).map(([name, text]) => [`plant/${name}`, text])));
  const earlier = await save(page, 'JSON', space);
  await page.getByLabel('Freeze what starts before').fill('2027-03-01T06:30');
  await fillIn(page, 'Next day', { 'The new plan starts': '2027-03-01T07:30' });
  expect(await told(page)).toMatch(/1 order taken as done: a.*d on Line 1, b on Line 2.*The freeze has passed/s);
  expect(await page.getByLabel('Freeze what starts before').inputValue()).toBe('');

  await page.getByLabel('Freeze what starts before').fill('2027-03-01T08:30');
  await solveFor(page, 'Improve from here');
  const held = ({ machines }) =>
    machines.map(({ jobs }) => jobs.map(({ name, frozen, remaining, end }) => [name, frozen, remaining, end]));
  const args = ['plant', '--start', earlier, '--now', '07:30', '--freeze', '08:30', '--time-zone', 'UTC', '--json'];
  const byCommand = held(JSON.parse((await space.firefly('solve', ...args)).stdout));
  expect(byCommand.flat().map(([name, frozen]) => [name, frozen])).toEqual([
    ['d', undefined],
    ['b', undefined],
    ['c', true],
  ]);
  expect(held(JSON.parse(space.read(await save(page, 'JSON', space))))).toEqual(byCommand);
});

test('the plan before a run can be shown again, beside all changes', async () => {
  const page = await open();
  await choose(page, 'c');
  await page.keyboard.press('Shift+ArrowUp');
  const before = await lanes(page);
  await page.getByLabel('Aim').selectOption('makespan');
  await solveFor(page, 'Improve from here');
  await page.getByRole('tab', { name: 'Changes' }).click();
  expect(await page.getByRole('table', { name: 'Before and after' }).innerText()).toMatch(
    /End\sMon 03-01 14:00\sMon 03-01 11:00/,
  );
  expect(await page.getByRole('table', { name: 'All changes' }).innerText()).toMatch(/c\s+moved\sLine 1\sLine 2/);
  await page.getByLabel('Show the plan before').check();
  expect([await lanes(page), await seriousFindings(page)]).toEqual([before, []]);
});

test.each([
  [1, ['y: runs 0 to 120, frozen', 'x: runs 120 to 180, pinned'], 'setups'],
  [
    2,
    [
      'x: runs Mon 2027-03-01 07:30 to Mon 2027-03-01 08:00, running',
      'rush: runs Mon 2027-03-01 08:00 to Mon 2027-03-01 09:00',
      'y: runs Mon 2027-03-01 10:00 to Mon 2027-03-01 14:00, due Mon 2027-03-01 12:00, late by 2 h, pinned',
    ],
    'makespan',
  ],
])('work that version %i stored still opens', async (version, titles, aim) => {
  const page = await open();
  await page.evaluate(
    async (entries) => {
      const database = await new Promise((resolve) => {
        indexedDB.open('firefly-scheduler').onsuccess = ({ target }) => resolve(target.result);
      });
      const writing = database.transaction('work', 'readwrite');
      writing.objectStore('work').clear();
      for (const [key, value] of Object.entries(entries)) writing.objectStore('work').put(value, key);
      await new Promise((resolve) => {
        writing.oncomplete = resolve;
      });
    },
    JSON.parse(readFileSync(`test/fixtures/page-v${version}.json`, 'utf8')),
  );
  // The second time it is read as the first time stored it.
  for (let time = 0; time < 2; time++) {
    await page.reload();
    await settled(page);
    expect(await page.locator('.job title').allTextContents()).toEqual(titles);
    expect(await page.getByLabel('Aim').inputValue()).toBe(aim);
  }
});
