/** The time from letting go of a dragged order until the page has timed the plan anew and drawn it. */
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Command } from 'commander';
import sirv from 'sirv';
import { wholeNumber } from '../src/cli/options.js';
import { median } from '../src/problem/averages.js';
import { figure, markdownTable, type TableCell } from '../src/report/table.js';
import { launchChromium, openPage } from '../test/support/browser.js';
import { plantTables } from './plants.js';

const { orders, drags } = new Command('drag')
  .option('--orders <n>', 'in the plan', wholeNumber(100, 10_000), 3000)
  .option('--drags <n>', 'for each row of the table', wholeNumber(1, 200), 20)
  .parse()
  .opts<{ orders: number; drags: number }>();

/** A task that is queued during a frame runs once that frame is laid out and painted. */
const STOPWATCH = `new Promise((resolve) => addEventListener('pointerup', ({ timeStamp }) =>
  requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp))), { once: true, capture: true }))`;

const server = createServer(sirv('dist/page')).listen(0, '127.0.0.1');
await once(server, 'listening');
const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
const browser = await launchChromium(false);

async function measure(machines: number): Promise<TableCell[][]> {
  const { page, faults } = await openPage(browser, url, { viewport: { width: 1600, height: 1100 } });
  const files = Object.entries(plantTables(orders, machines));
  await page.setInputFiles(
    '#files',
    files.map(([name, text]) => ({ name, mimeType: 'text/csv', buffer: Buffer.from(text) })),
  );
  await page.getByRole('button', { name: 'Go to the plan' }).click();
  await page.getByRole('button', { name: 'Solve', exact: true }).click();
  await page.getByText('Done:').waitFor();
  const rows: TableCell[][] = [];
  for (const zoom of [1, 8]) {
    for (let factor = 1; factor < zoom; factor *= 2) await page.getByRole('button', { name: 'Zoom in' }).click();
    const times: number[] = [];
    for (let drag = 0; drag < drags; drag++) {
      const [from, to] = [drag % 4, (drag + 1) % 4].map((row) => page.locator('.lane').nth(row).locator('.job'));
      const middle = async (jobs: typeof from) => jobs.nth(Math.floor((await jobs.count()) / 2));
      const [source, target] = [await middle(from), await middle(to)];
      const job = await source.getAttribute('data-job');
      await source.locator('rect').last().hover({ force: true });
      await page.mouse.down();
      await target.locator('rect').last().hover({ force: true });
      await page.evaluate(`void (window.drawn = ${STOPWATCH})`);
      await page.mouse.up();
      times.push(await page.evaluate<number>('window.drawn'));
      if ((await from.and(page.locator(`[data-job="${job}"]`)).count()) > 0) throw new Error(`job ${job} did not move`);
    }
    rows.push([figure(machines, 0), `${zoom}×`, figure(median(times), 0), figure(Math.max(...times), 0)]);
  }
  if (faults.length > 0) throw new Error(faults.join('\n'));
  await page.close();
  return rows;
}

console.log(
  `Chromium ${browser.version()} without a GPU, ${orders} orders with due dates and shifts, ${drags} drags a row\n`,
);
const rows = [...(await measure(20)), ...(await measure(5))];
console.log(markdownTable({ head: ['Machines', 'Zoom', 'Median ms', 'Longest ms'], rows }));
await browser.close();
server.close();
