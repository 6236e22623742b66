/** The time from letting go of a dragged order until the page has timed the plan anew and drawn it. */
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Command } from 'commander';
import type { Locator, Page } from 'playwright-core';
import sirv from 'sirv';
import { wholeNumber } from '../src/cli/options.js';
import { median } from '../src/problem/arithmetic.js';
import { figure, markdownTable, type TableCell } from '../src/report/table.js';
import { launchChromium, openPage } from '../test/support/browser.js';
import { plantTables } from './plants.js';

const { orders, drags, beside } = new Command('drag')
  .option('--orders <n>', 'in the plan', wholeNumber(100, 10_000), 3000)
  .option('--drags <n>', 'for each row of the table', wholeNumber(1, 200), 20)
  .option('--beside <folder>', 'another build of the page, which takes turns with this one')
  .parse()
  .opts<{ orders: number; drags: number; beside?: string }>();

/** A task that is queued during a frame runs once that frame is laid out and painted. */
const STOPWATCH = `new Promise((resolve) => addEventListener('pointerup', ({ timeStamp }) =>
  requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp))), { once: true, capture: true }))`;

async function serve(folder: string) {
  const server = createServer(sirv(folder)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return { folder, server, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/` };
}

const builds = await Promise.all(['dist/page', ...(beside ? [beside] : [])].map(serve));
const browser = await launchChromium(false);

/** At the widest of the bars in the first half, so that the pointer cannot miss it. */
async function pointAt(page: Page, jobs: Locator): Promise<void> {
  const boxes = await jobs.evaluateAll((bars) =>
    bars.map((bar) => (bar.querySelector('rect:last-of-type') ?? bar).getBoundingClientRect().toJSON()),
  );
  const [{ x, y, width, height }] = boxes
    .slice(0, boxes.length / 2)
    .sort((a, b) => b.width * b.height - a.width * a.height);
  await page.mouse.move(x + width / 2, y + height / 2, { steps: 2 });
}

const jobsIn = (jobs: Locator) => jobs.evaluateAll((bars) => bars.map((bar) => bar.getAttribute('data-job')));

async function openPlan(url: string, machines: number) {
  const { page, faults } = await openPage(browser, url, { viewport: { width: 1600, height: 1100 } });
  const files = Object.entries(plantTables(orders, machines));
  await page.setInputFiles(
    '#files',
    files.map(([name, text]) => ({ name, mimeType: 'text/csv', buffer: Buffer.from(text) })),
  );
  await page.getByRole('button', { name: 'Go to the plan' }).click();
  await page.getByRole('button', { name: 'Solve', exact: true }).click();
  await page.getByText('Done:').waitFor();
  return { page, faults };
}

async function timeDrag(page: Page, drag: number): Promise<number> {
  const [from, to] = [drag % 4, (drag + 1) % 4].map((row) => page.locator('.lane').nth(row).locator('.job'));
  const before = await jobsIn(to);
  await pointAt(page, from);
  await page.mouse.down();
  await pointAt(page, to);
  await page.evaluate(`void (window.drawn = ${STOPWATCH})`);
  await page.mouse.up();
  const time = await page.evaluate<number>('window.drawn');
  if (String(await jobsIn(to)) === String(before)) throw new Error('a drag changed nothing');
  return time;
}

async function measure(machines: number): Promise<TableCell[][]> {
  const opened = [];
  for (const { url } of builds) opened.push(await openPlan(url, machines));
  const rows: TableCell[][] = [];
  for (const zoom of [1, 8]) {
    for (const { page } of opened)
      for (let factor = 1; factor < zoom; factor *= 2) await page.getByRole('button', { name: 'Zoom in' }).click();
    const times = builds.map((): number[] => []);
    for (let drag = 0; drag < drags; drag++)
      for (const [build, { page }] of opened.entries()) times[build].push(await timeDrag(page, drag));
    for (const [build, { folder }] of builds.entries())
      rows.push([
        figure(machines, 0),
        `${zoom}×`,
        folder,
        figure(median(times[build]), 0),
        figure(Math.max(...times[build]), 0),
      ]);
  }
  for (const { page, faults } of opened) {
    if (faults.length > 0) throw new Error(faults.join('\n'));
    await page.close();
  }
  return rows;
}

console.log(
  `Chromium ${browser.version()} without a GPU, ${orders} orders with due dates and shifts, ${drags} drags a row\n`,
);
const rows = [...(await measure(20)), ...(await measure(5))];
console.log(markdownTable({ head: ['Machines', 'Zoom', 'Page', 'Median ms', 'Longest ms'], rows }));
await browser.close();
for (const { server } of builds) server.close();
