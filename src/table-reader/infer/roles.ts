/** Tells the tables apart: by what the user said, by their names, and by what they hold. */

import { looseKey, nearestHint } from '../../plant/names.js';
import { InputError, quote } from '../../problem/errors.js';
import { baseName } from '../../text/decoding.js';
import type { Table } from '../cells/table.js';
import { means, namesTime } from '../cells/vocabulary.js';
import { GIVEN } from '../mapping/corrections.js';
import { isCalendar, type Role } from '../mapping/mapping.js';
import { type Block, blocksOf, keysOf, labelOf, opensSetups, shareIn } from './blocks.js';
import { type CalendarRole, calendarRoleOf, holdsPeriods } from './calendars.js';
import type { Inquiry } from './draft.js';

export interface AssignedBlock {
  block: Block;
  why: string;
  /** Its role comes from the user or from its name, and not from its content alone. */
  stated: boolean;
}

export interface Roles {
  jobs: AssignedBlock;
  machines?: AssignedBlock;
  setups: AssignedBlock[];
  calendars: (AssignedBlock & { role: CalendarRole })[];
  /** Tables that may turn out to hold the products. */
  others: AssignedBlock[];
}

export const SETUPS_NAME =
  /^(.*?)(?:(?<!\p{L})(?:set[ _-]?ups?|change[ _-]?overs?|(?:um)?r(?:ü|ue)st(?:zeiten|zeit|matrix|en)|r[ée]glages?|changements?|cambios?|preparaci[oó]n|trocas?|attrezzagg?io?|haz[ıi]rl[ıi]k(?:lar)?)(?:[ _-](?:times?|matrix|table|list))?(?!\p{L})|(?:换[型产线模]|切换)(?:时间|矩阵)?)(.*)$/isu;
const word = (words: string, chinese: string) => new RegExp(`(?<!\\p{L})(${words})(?!\\p{L})|${chinese}`, 'iu');
const JOBS = word(
  'jobs?|orders?|tasks|processing|auftr(ä|ae)ge|commandes|ordres|pedidos|[óo]rdenes|trabajos|ordens|encomendas|ordini|commesse|sipari[şs](ler)?|i[şs]ler',
  '订单|工单',
);
const MACHINES = word(
  'machines?|resources|lines|maschinen|anlagen|linien|lignes|m[áa]quinas|l[íi]neas|linhas|macchine|linee|makineler|tezgahlar',
  '机器|设备|产线',
);

const DOWNTIME = word(
  'down[ _-]?times?|maintenance|outages?|holidays?|closures?|shutdowns?|stillstand|stillst(ä|ae)nde|wartung(en)?|feiertage|arr[êe]ts|f[ée]ri[ée]s|paradas|mantenimiento|festivos|breaks|stops|pausen|feriados|manuten[çc][ãa]o|manutenzion[ei]|fermi|bak[ıi]m|duru[şs]lar',
  '停机|维护|假日',
);
const SHIFTS = word(
  'shifts|(working|opening)[ _-]hours|schichten|schichtplan|arbeitszeiten|horaires|turnos|hor[aá]rios?|overtime|turni|vardiyalar',
  '班次',
);

export function roleByName(name: string): Exclude<Role, 'products'> | undefined {
  const text = name.normalize();
  if (SETUPS_NAME.test(text)) return 'setups';
  const names = [
    ['jobs', JOBS],
    ['downtime', DOWNTIME],
    ['shifts', SHIFTS],
    ['machines', MACHINES],
  ] as const;
  return names.find(([, pattern]) => pattern.test(text))?.[0];
}

const isPlan = (block: Block) =>
  ['machine', 'start', 'end'].every((meaning) => block.having(meaning as 'machine').length > 0) &&
  block.having('job').length > 0 &&
  !block.fields.some(({ heading }) => namesTime(heading) && !means(heading, 'start', 'end'));

function holdsSetups(block: Block): boolean {
  const header = { number: 0, cells: block.frame.fields.map(({ heading }) => heading) };
  const flat = block.having('attribute').length > 0 && block.fields.length <= 3;
  return block.having('quantity').length === 0 && (flat || opensSetups([header, ...block.records.slice(0, 2000)]));
}

function roleByContent(block: Block): Role | undefined {
  if (holdsSetups(block)) return block.having('job').length > 0 && block.having('from').length > 0 ? 'jobs' : 'setups';
  if (isPlan(block)) return undefined;
  if (block.having('job').length > 0) return 'jobs';
  const [first] = block.fields;
  const keyed = block.having('product', 'start', 'from').length > 0;
  return first && means(first.heading, 'machine') && !keyed ? 'machines' : undefined;
}

interface Candidate extends AssignedBlock {
  role?: Role | 'ignore';
  /** The user's word goes before an exact name, that before any other, and that before content. */
  rank: number;
}

function candidateOf(block: Block, given: Role | 'ignore' | undefined): Candidate {
  if (given) return { block, role: given, why: GIVEN, stated: true, rank: 3 };
  const byName = roleByName(block.name);
  const mayBeCalendar = byName !== 'jobs' && byName !== 'setups' && looseKey(block.name) !== 'machines';
  if (
    mayBeCalendar &&
    holdsPeriods(block) &&
    (means(block.name, 'calendar', 'work', 'stop') || block.having('ready', 'current', 'speed').length === 0)
  )
    return { block, role: calendarRoleOf(block) ?? 'downtime', why: 'it holds periods', stated: false, rank: 0 };
  const content = roleByContent(block);
  const named = isCalendar(byName) && content === 'jobs' ? undefined : byName;
  // A matrix of what changeovers cost looks just like their times.
  if (means(block.name, 'cost') && (named ?? content) === 'setups') return { block, why: '', stated: false, rank: 0 };
  if (named && (named === 'setups' || isCalendar(named) || content !== 'setups' || looseKey(block.name) === named)) {
    return {
      block,
      role: named,
      why: `it is named ${quote(block.name)}`,
      stated: true,
      rank: looseKey(block.name) === named ? 2 : 1,
    };
  }
  const sibling = !block.isFirst && content === 'setups' && roleByName(block.table.name) === 'setups';
  const why =
    content === 'setups' ? 'it has from and to, or the same names both ways' : `it has a column of ${content}`;
  return { block, role: content, why, stated: sibling, rank: sibling ? 1 : 0 };
}

function candidatesOf(tables: readonly { table: Table; role?: Role }[], { options }: Inquiry): Candidate[] {
  const wishes = Object.entries(options.tables ?? {});
  const blocks = tables.flatMap(({ table, role }) => blocksOf(table).map((block) => ({ block, role })));
  const isNamed = (block: Block, name: string) =>
    [
      labelOf(block),
      ...(block.isFirst && block.table.place.sheet === undefined ? [baseName(block.table.place.file ?? '')] : []),
    ].some((label) => looseKey(label) === looseKey(name));
  for (const [name] of wishes) {
    if (blocks.some(({ block }) => isNamed(block, name))) continue;
    const labels = blocks.map(({ block }) => labelOf(block));
    throw new InputError(`there is no table ${quote(name)}${nearestHint(name, labels)}`, {
      file: tables[0].table.place.file,
    });
  }
  return blocks.map(({ block, role }) => {
    const inherited = block.isFirst || role === 'setups' ? role : undefined;
    return candidateOf(block, wishes.find(([name]) => isNamed(block, name))?.[1] ?? inherited);
  });
}

/** The one table for a role. Where several fit as well, the user is asked. */
function single(role: 'jobs' | 'machines', candidates: readonly Candidate[], inquiry: Inquiry): Candidate | undefined {
  const all = candidates.filter((candidate) => candidate.role === role);
  const best = (some: readonly Candidate[]) => {
    const top = some.filter(({ rank }) => rank === Math.max(...some.map((other) => other.rank)));
    const fitting = top.filter(({ block }) => roleByContent(block) === role);
    return fitting.length > 0 ? fitting : top;
  };
  const visible = all.filter(({ block }) => !block.table.hidden);
  const overruled =
    inquiry.options.hidden === undefined &&
    visible.length > 0 &&
    best(all).find(({ block, rank }) => block.table.hidden && rank < 3);
  const rivals = overruled ? [best(visible)[0], overruled] : best(all);
  const [first, second] = rivals;
  if (second && (first.stated || role === 'jobs'))
    inquiry.askWhich(
      `${rivals.length > 2 ? 'several' : 'two'} tables read as the ${role}`,
      rivals.map(({ block }) => block),
      role,
      candidates.length > rivals.length,
    );
  return second && !first.stated && role === 'machines' ? undefined : first;
}

function refuseWithoutJobs(candidates: readonly Candidate[]): never {
  const [{ block, role }] = candidates;
  const names = candidates.map((candidate) => quote(labelOf(candidate.block))).join(', ');
  const reason =
    candidates.length === 1 && role === 'setups'
      ? 'this is a table of setups, and there is no jobs table; give the jobs first, and this with --setups'
      : `there is no jobs table among ${names}; name it "jobs", or say which it is with --table NAME=jobs`;
  throw new InputError(reason, { file: block.table.place.file });
}

export function assignRoles(tables: readonly { table: Table; role?: Role }[], inquiry: Inquiry): Roles {
  const candidates = candidatesOf(tables, inquiry).filter(
    ({ block, role, rank }) =>
      role !== 'ignore' && !(block.table.hidden && inquiry.options.hidden === 'skip' && rank < 3),
  );
  if (candidates.length === 0) throw new InputError('no table is left to read', { file: tables[0].table.place.file });
  if (!candidates.some(({ role }) => role === 'jobs')) {
    const free = candidates.filter(({ block, rank }) => rank < 3 && !holdsSetups(block) && !holdsPeriods(block));
    const [only, second] =
      [free.filter(({ role }) => !role), free.filter(({ stated }) => !stated), free].find((some) => some.length > 0) ??
      [];
    const sized = second && free.filter(({ block }) => block.having('quantity').length > 0);
    const chosen = sized ? (sized.length === 1 ? sized[0] : undefined) : only;
    if (chosen) Object.assign(chosen, { role: 'jobs', why: 'no other table can be the jobs' });
  }
  const jobs = single('jobs', candidates, inquiry) ?? refuseWithoutJobs(candidates);
  if (isPlan(jobs.block) && jobs.why !== GIVEN && !inquiry.options.columns && !inquiry.options.machineColumns) {
    const reason =
      "this is a plan, with starts and ends, and not a list of jobs with their times. Give it as --start, or to check, after the plant's own tables";
    throw new InputError(reason, jobs.block.frame.place());
  }
  // `Line, white, red` gives the times of products, and is no list of machines.
  const namesProducts = ({ fields }: Block) =>
    jobs.block.fields
      .slice(0, 40)
      .some(
        (field) =>
          fields.length > 1 &&
          shareIn(jobs.block.keysIn(field), keysOf(fields.slice(1).map(({ heading }) => heading))) > 0.5,
      );
  const lists = candidates.filter(({ block, stated }) => stated || !namesProducts(block));
  const machines = single('machines', lists, inquiry);
  const allSetups = candidates.filter(({ role }) => role === 'setups');
  const setups = allSetups.some(({ rank }) => rank === 3) ? allSetups.filter(({ rank }) => rank === 3) : allSetups;
  const others = candidates.filter(
    (candidate) =>
      candidate !== jobs && candidate !== machines && candidate.role !== 'setups' && !isCalendar(candidate.role),
  );
  const calendars = candidates.flatMap(({ role, ...assigned }) => (isCalendar(role) ? { ...assigned, role } : []));
  return {
    jobs,
    machines,
    setups,
    calendars,
    others: others.map((other) => ({ ...other, stated: other.role === 'products' })),
  };
}
