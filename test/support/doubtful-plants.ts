import { defineProblem } from '../../src/api.js';
import { Random } from '../../src/problem/random.js';

const DAYS = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];
/** Plain, foreign but known, unknown, and misleading: those fit the other kind, or neither. */
const TABLE_NAMES = {
  work: [
    'shifts',
    'overtime',
    'working hours',
    'Schichten',
    'turni',
    'vardiyalar',
    'vuorot',
    'Sheet5',
    'calendar',
    'holiday shifts',
    'maintenance crew',
  ],
  stop: [
    'downtime',
    'breaks',
    'maintenance',
    'Wartung',
    'paradas',
    'bakım',
    'seisokit',
    'Sheet6',
    'plan',
    'shift breaks',
    'shifts',
  ],
};
const ENDS = [
  ['From', 'To'],
  ['Start', 'End'],
  ['Von', 'Bis'],
  ['Inizio', 'Fine'],
  ['Başlangıç', 'Bitiş'],
];
const KINDS = [
  ['Type', 'Work', 'Break'],
  ['Art', 'Arbeit', 'Pause'],
  ['Laji', 'työ', 'tauko'],
  ['Open', '1', '0'],
];
const STATES = [
  ['Status', 'open', 'cancelled'],
  ['Durum', 'açık', 'iptal'],
  ['Stato', 'P', 'Z'],
  ['Info', 'ok', 'closed'],
  ['Voimassa', '1', '0'],
  ['Cancelled', 'no', 'yes'],
  ['Skip', '', 'x'],
];
const FLAGS = [
  ['Capable', '1', '0'],
  ['Uygun', 'evet', 'hayır'],
  ['Sopii', 'yes', 'no'],
  ['Blocked', 'no', 'yes'],
  ['Eligible', 'x', ''],
];
export const START = { startDate: '2027-03-01 00:00', timeZone: 'UTC' };
const HOURS = 24 * 7;

const clock = (hour) => `${String(hour % 24).padStart(2, '0')}:00`;
const csv = (rows) => rows.map((row) => row.join()).join('\n');

/** One of the six kinds of calendar: its rows, and the hours of the first week that they cover. */
function periodsOf(random, span, isWork) {
  const days = span === 'daily' ? [0] : [random.between(0, 2), random.between(3, 6)];
  const rows = days.map((day) => {
    const from = random.between(13, 20);
    const to = from + (isWork ? random.between(5, 9) : random.between(1, 2));
    const when = { dated: [`2027-03-0${day + 1}`], weekly: [DAYS[day]], daily: [] }[span];
    const starts = span === 'daily' ? [-1, 0, 1, 2, 3, 4, 5, 6] : span === 'weekly' ? [day - 7, day] : [day];
    const hours = starts.flatMap((own) => Array.from({ length: to - from }, (_, hour) => 24 * own + from + hour));
    return { cells: [...when, clock(from), clock(to)], hours };
  });
  return { heading: { dated: ['Date'], weekly: ['Days'], daily: [] }[span], rows };
}

/** A random plant whose tables leave room for doubt. Gives the files, the true times, and the hours in which each machine works. */
export function doubtfulPlant(seed) {
  const random = new Random(seed);
  const pick = (items) => items[random.below(items.length)];
  const chance = (share) => random.fraction() < share;
  const machines = ['Line 1', 'Line 2'];
  const tables = {};
  const drawn = [];

  const covered = { work: machines.map(() => undefined), stop: machines.map(() => new Set()) };
  for (const kind of ['work', 'stop'].filter(() => chance(0.6))) {
    const [span, machine, name] = [pick(['dated', 'weekly', 'daily']), random.below(2), pick(TABLE_NAMES[kind])];
    if (name in tables) continue;
    const { heading, rows } = periodsOf(random, span, kind === 'work');
    // A name that says the other kind leaves a trace in the rows, or nobody could tell.
    const remark = { shifts: kind === 'stop' && ['Reason', 'cleaning'], 'maintenance crew': ['Remark', 'overtime'] }[
      name
    ];
    const mixed = kind === 'work' && !remark && chance(0.3) && pick(KINDS);
    const [extraHeading, ...extra] = remark || mixed || [];
    const breaks = mixed ? periodsOf(random, span, false).rows : [];
    const line = (row, word) => [machines[machine], ...row.cells, ...(extraHeading ? [word] : [])];
    tables[name] = csv([
      ['Machine', ...heading, ...pick(ENDS), ...(extraHeading ? [extraHeading] : [])],
      ...rows.map((row) => line(row, extra[0])),
      ...breaks.map((row) => line(row, extra[1])),
    ]);
    covered[kind][machine] ??= new Set();
    for (const hour of rows.flatMap(({ hours }) => hours)) covered[kind][machine].add(hour);
    for (const hour of breaks.flatMap(({ hours }) => hours)) covered.stop[machine].add(hour);
    drawn.push(`${span} ${kind}`);
  }

  const [state, flag, hasUnit] = [chance(0.4) && pick(STATES), chance(0.4) && pick(FLAGS), chance(0.6)];
  const products = ['jam', 'curd'].map((name, at) => ({
    name,
    rates: machines.map(() => pick([1, 2, 4])),
    barred: flag ? at : -1,
  }));
  const orders = ['A1', 'A2', 'A3', 'A4'].map((name, at) => ({
    name,
    product: products[at % 2],
    quantity: 200 * random.between(1, 2),
    isGone: state && at === 2,
  }));
  tables.orders = csv([
    ['Order', 'Product', 'Qty', ...(state ? [state[0]] : [])],
    ...orders.map(({ name, product, quantity, isGone }) => [
      name,
      product.name,
      quantity,
      ...(state ? [state[isGone ? 2 : 1]] : []),
    ]),
  ]);
  tables.products = csv([
    [
      'Product',
      'Machine',
      hasUnit ? 'Rate (pcs/h)' : pick(['Rate', 'Output', 'Velocidad']),
      ...(flag ? [flag[0]] : []),
    ],
    ...products.flatMap(({ name, rates, barred }) =>
      machines.map((machine, at) => [name, machine, rates[at], ...(flag ? [flag[at === barred ? 2 : 1]] : [])]),
    ),
  ]);
  tables.setups = 'From,To,Time (min)\njam,curd,30\ncurd,jam,60';
  const truth = defineProblem({
    unit: 'hours',
    machines,
    jobs: orders
      .filter(({ isGone }) => !isGone)
      .map(({ name, product, quantity }) => ({
        name,
        time: product.rates.map((rate, at) => (at === product.barred ? null : quantity / rate)),
      })),
  });
  const works = machines.map((_, at) =>
    Array.from({ length: HOURS }, (_, hour) => (covered.work[at]?.has(hour) ?? true) && !covered.stop[at].has(hour)),
  );
  return { tables, truth, works, drawn };
}
