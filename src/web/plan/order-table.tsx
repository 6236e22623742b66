/** The list of orders. */

import { useSignal } from '@preact/signals';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import type { PlannedJob } from '../../problem/checker.js';
import { withoutYear } from '../../problem/dates.js';
import type { Problem } from '../../problem/problem.js';
import { showTime } from '../../report/gantt-rows.js';
import { showDue } from '../../report/lateness.js';
import { showDuration } from '../../report/style.js';
import { assign, Button } from '../parts/fields.js';
import type { Board } from '../state/board.js';
import { matches, select, selection } from '../state/selection.js';

/** As in the style sheet. Only the rows in view are in the document. */
const ROW_HEIGHT = 28;
const ROWS_DRAWN = 40;

type Order = { job: PlannedJob; machine: string };
interface Column {
  heading: string;
  sortBy(order: Order): string | number;
  show?(order: Order): string;
}

const { compare } = new Intl.Collator(undefined, { numeric: true });

function columnsOf({ dues, familyNames, details, unit }: Problem): Column[] {
  const time = (heading: string, key: 'start' | 'end'): Column => ({
    heading,
    sortBy: ({ job }) => job[key],
    show: ({ job }) => withoutYear(showTime(job, key)),
  });
  const late: Column = {
    heading: 'Late by',
    sortBy: ({ job }) => job.lateBy ?? 0,
    show: ({ job }) => (job.lateBy ? showDuration(job.lateBy, unit) : ''),
  };
  const due: Column = {
    heading: 'Due',
    sortBy: ({ job }) => job.due ?? Number.MAX_VALUE,
    show: ({ job }) => (job.due === undefined ? '' : withoutYear(showDue(job))),
  };
  return [
    { heading: 'Order', sortBy: ({ job }) => job.name },
    ...(dues ? [due, late] : []),
    { heading: 'Machine', sortBy: ({ machine }) => machine },
    time('Start', 'start'),
    time('End', 'end'),
    ...(familyNames ? [{ heading: 'Family', sortBy: ({ job }: Order) => job.family ?? '' }] : []),
    {
      heading: 'Held',
      sortBy: ({ job }) =>
        job.remaining !== undefined ? 'running' : job.frozen ? 'frozen' : job.pinned ? 'pinned' : '',
    },
    ...(details?.headings ?? []).map((heading, at) => ({
      heading,
      sortBy: ({ job }: Order) => details?.rows[job.index][at] ?? '',
    })),
  ];
}

export function OrderButton({ job }: { job: PlannedJob }) {
  return (
    <Button
      class={job.lateBy ? 'order late' : 'order'}
      aria-pressed={selection.value === job.index}
      onClick={() => select(job.index, 'zoom')}
    >
      {job.name}
    </Button>
  );
}

export function OrderTable({ board: { problem, plan } }: { board: Board }) {
  const sorting = useSignal({ heading: 'Start', sign: 1 });
  const top = useSignal(0);
  const box = useRef<HTMLElement>(null);
  const columns = useMemo(() => columnsOf(problem), [problem]);
  const [{ heading: sortedBy, sign }, found] = [sorting.value, matches.value];
  const column = columns.findIndex(({ heading }) => heading === sortedBy);
  const orders = useMemo(() => {
    const { sortBy } = columns[column] ?? columns[0];
    const all = plan.machines.flatMap(({ name, jobs }) => jobs.map((job) => ({ job, machine: name })));
    return (found ? all.filter(({ job }) => found.has(job.index)) : all).sort((one, other) => {
      const [a, b] = [sortBy(one), sortBy(other)];
      return sign * (typeof a === 'number' && typeof b === 'number' ? a - b : compare(String(a), String(b)));
    });
  }, [plan, columns, column, sign, found]);
  useEffect(() => {
    const y = ROW_HEIGHT * orders.findIndex(({ job }) => job.index === selection.value);
    const { scrollTop = 0, clientHeight = 0 } = box.current ?? {};
    if (y >= 0 && (y < scrollTop || y > scrollTop + clientHeight - 2 * ROW_HEIGHT))
      box.current?.scrollTo({ top: y - clientHeight / 3 });
  }, [selection.value]);

  const first = Math.max(0, Math.min(orders.length - ROWS_DRAWN, top.value - 5));
  const shown = orders.slice(first, first + ROWS_DRAWN);
  const margins = {
    marginTop: `${first * ROW_HEIGHT}px`,
    marginBottom: `${(orders.length - first - shown.length) * ROW_HEIGHT}px`,
  };
  return (
    <section
      ref={box}
      class="orders"
      aria-label="Table of orders"
      onScroll={(event) => assign(top, Math.floor(event.currentTarget.scrollTop / ROW_HEIGHT))}
    >
      <table style={margins} aria-rowcount={orders.length + 1}>
        <thead>
          <tr>
            {columns.map(({ heading }, at) => (
              <th key={at} aria-sort={at === column ? (sign > 0 ? 'ascending' : 'descending') : undefined}>
                <Button onClick={() => assign(sorting, { heading, sign: at === column ? -sign : 1 })}>{heading}</Button>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {shown.map((order, row) => (
            <tr key={order.job.index} aria-rowindex={first + row + 2}>
              {columns.map(({ sortBy, show = sortBy }, at) => (
                <td key={at}>{at === 0 ? <OrderButton job={order.job} /> : show(order)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {orders.length === 0 && <p class="soft">No order matches.</p>}
    </section>
  );
}
