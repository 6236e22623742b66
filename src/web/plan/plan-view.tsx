/** The planner's tab. */

import { useSignal } from '@preact/signals';
import type { Aim, ResultFormat } from '../../index.js';
import type { ReplanOptions } from '../../replan/replan.js';
import { describeRun } from '../../report/summary.js';
import { call } from '../engine/call.js';
import { download } from '../parts/download.js';
import { assign, Button, ChoiceField, fieldsOf } from '../parts/fields.js';
import { Notice } from '../parts/notice.js';
import { type FormRun, RunForm } from '../parts/run-form.js';
import { Panel, Tabs } from '../parts/tabs.js';
import { useCurves } from '../research/curves.js';
import { SearchSettings } from '../research/search-settings.js';
import type { Board } from '../state/board.js';
import { matches, query, select, selection } from '../state/selection.js';
import { solveBoard } from '../state/solving.js';
import { board, busy, chosenAim, live, past, problem, recalled, work } from '../state/work.js';
import { Chart } from './chart.js';
import { Comparison } from './comparison.js';
import { type DayForm, openForm } from './day-dialogs.js';
import { EditList } from './edit-list.js';
import { Figures } from './figures.js';
import { OrderPanel } from './order-panel.js';
import { OrderTable } from './order-table.js';
import { RunLists } from './run-lists.js';

const DUE_AIMS = {
  tardiness: 'Meet due dates',
  'tardiness,makespan': 'Meet due dates, then finish early',
  'tardiness,setups': 'Meet due dates, then save changeovers',
};
const OTHER_AIMS = { makespan: 'Finish early', setups: 'Save changeovers' };
const BUTTONS = { solve: 'Solve', improve: 'Improve from here', afresh: 'Solve afresh' };
const LISTS = ['Orders', 'Machines', 'Changes', 'Edits'] as const;
const FORMAT_NAMES: Record<ResultFormat, string> = {
  xlsx: 'Workbook',
  html: 'HTML report',
  csv: 'CSV',
  json: 'JSON',
  svg: 'SVG chart',
  sol: 'Solution file',
};

function Downloads({ board: { problem, plan, run } }: { board: Board }) {
  const save = (format: ResultFormat) =>
    download(`plan.${format}`, call('format', { problem, plan: run ?? plan, format }));
  return (
    <fieldset class="row downloads" disabled={Boolean(busy.value)}>
      <legend>Download</legend>
      {Object.entries(FORMAT_NAMES).map(([format, text]) => (
        <Button key={format} onClick={() => save(format as ResultFormat)}>
          {text}
        </Button>
      ))}
    </fieldset>
  );
}

function Finder() {
  const findNext = (event: KeyboardEvent) => {
    if (event.key !== 'Enter') return;
    // It stands in the form that starts a run.
    event.preventDefault();
    const found = [...(matches.value ?? [])];
    if (found.length > 0) select(found[(found.indexOf(selection.value ?? -1) + 1) % found.length], 'zoom');
  };
  return (
    <input
      type="search"
      aria-label="Find an order"
      placeholder="Find an order"
      value={query.value}
      onKeyDown={findNext}
      onInput={(event) => assign(query, event.currentTarget.value)}
    />
  );
}

function Lists({ board }: { board: Board }) {
  const list = useSignal<(typeof LISTS)[number]>('Orders');
  const panels = {
    Orders: <OrderTable board={board} />,
    Machines: <RunLists board={board} />,
    Changes: <Comparison />,
    Edits: <EditList />,
  };
  return (
    <div class="card lists">
      <Tabs label="Lists" names={LISTS} chosen={list} />
      {LISTS.map((name) => (
        <Panel key={name} name={name} chosen={list}>
          {list.value === name && panels[name]}
        </Panel>
      ))}
    </div>
  );
}

function Workspace({ board, aim }: { board: Board; aim: Aim }) {
  const before = live.value ? work.value.board : recalled.value ? undefined : past.value.at(-1)?.board;
  return (
    <>
      <div class="workspace">
        <div class={recalled.value ? 'card chart recalled' : 'card chart'}>
          <Figures {...{ board, before, aim }} />
          <Chart board={board} />
        </div>
        <div class="side">
          <Notice />
          <OrderPanel board={board} />
          <Lists board={board} />
        </div>
      </div>
      <Downloads board={board} />
    </>
  );
}

function DayButtons() {
  const open = (form: DayForm) => () => assign(openForm, form);
  return (
    <fieldset class="row" disabled={Boolean(busy.value)} aria-label="The day">
      <Button onClick={open({ form: 'Next day' })}>Next day</Button>
      <Button onClick={open({ form: 'Add an order' })}>Add an order</Button>
      <Button onClick={open({ form: 'Machine down', machine: 0, from: 0 })}>Machine down</Button>
      <Finder />
    </fieldset>
  );
}

export function PlanView() {
  const { curves, mount } = useCurves();
  const algorithm = useSignal('memetic');
  const aims =
    algorithm.value === 'memetic'
      ? { ...(problem.value?.dues && DUE_AIMS), ...OTHER_AIMS }
      : { ...(problem.value?.dues && { tardiness: DUE_AIMS.tardiness }), makespan: OTHER_AIMS.makespan };
  const objective = chosenAim.value && chosenAim.value in aims ? chosenAim.value : Object.keys(aims)[0];
  const shown = board.value;

  const solve = async ({ form, button, signal, report }: FormRun) => {
    curves.reset(['best makespan']);
    const result = await solveBoard(fieldsOf<ReplanOptions>(form), button !== BUTTONS.improve, signal, (progress) => {
      report(
        progress.fraction,
        progress.schedule ? 'Solving…' : 'Looking for a plan that avoids the forbidden changeovers…',
      );
      curves.extend(0, progress);
    });
    curves.finish(0, result);
    return `Done: ${describeRun(result)}.`;
  };
  const settings = (
    <SearchSettings algorithm={algorithm.value} onAlgorithm={(name) => assign(algorithm, name)}>
      <label>
        A move to another machine must gain{' '}
        <input
          name="minGain"
          class="long"
          placeholder={problem.value?.unit ? 'such as 30 min, or 0' : 'a figure, or 0'}
        />
      </label>
      <div class="curves" ref={mount} />
    </SearchSettings>
  );
  return (
    <>
      <RunForm
        buttons={work.value.board ? [BUTTONS.improve, BUTTONS.afresh] : [BUTTONS.solve]}
        work={solve}
        after={
          <>
            {work.value.board && <DayButtons />}
            {settings}
          </>
        }
      >
        <ChoiceField
          label="Aim"
          name="objective"
          choices={aims}
          value={objective}
          onChoice={(aim) => assign(chosenAim, aim)}
        />
      </RunForm>
      {shown ? (
        <Workspace board={shown} aim={objective.split(',')[0] as Aim} />
      ) : (
        <p class="card hint">
          {problem.value
            ? 'Press Solve, or drop your own orders here. The plan appears, and improves as you watch.'
            : 'There is nothing to plan yet. See Data.'}
        </p>
      )}
    </>
  );
}
