/** The page's entry: its tabs, and what holds on all of them. */

import { render } from 'preact';
import { showDate } from '../problem/dates.js';
import { counted } from '../report/style.js';
import { describeProblem } from '../report/summary.js';
import { FilesView } from './data/data-view.js';
import { onDrop } from './parts/drop.js';
import { Button, FileButton } from './parts/fields.js';
import { Notice } from './parts/notice.js';
import { Panel, Tabs } from './parts/tabs.js';
import { DayDialogs } from './plan/day-dialogs.js';
import { PlanView } from './plan/plan-view.js';
import { AdapterLine } from './research/adapter.js';
import { BenchmarkView } from './research/benchmark-view.js';
import { CompareView } from './research/compare-view.js';
import { addFiles, openPlan } from './state/file-set.js';
import { forget, resume } from './state/session.js';
import { board, busy, future, past, redo, undo, VIEWS, view, work } from './state/work.js';

function ProblemBar() {
  const { problem, questions, warnings } = work.value.loaded;
  const facts = problem && [
    problem.start && `starts ${showDate(problem.start)}`,
    warnings.length > 0 && `${counted(warnings.length, 'warning')} under Data`,
    describeProblem(problem),
  ];
  const lacking = questions.length > 0 ? 'Waiting for your answers' : 'Nothing is loaded';
  return (
    <div class="row bar">
      <p id="problem" aria-live="polite" aria-busy={busy.value === 'reading'}>
        <strong>{busy.value === 'reading' ? 'Reading…' : (problem?.name ?? lacking)}</strong>{' '}
        <span class="soft">{facts?.filter(Boolean).join(' · ')}</span>
      </p>
      <FileButton id="files" label="Add files" multiple onFiles={addFiles} />
      <FileButton id="plan-file" label="Open a plan" onFiles={([file]) => openPlan(file)} />
      <Button disabled={past.value.length === 0 || Boolean(busy.value)} onClick={undo}>
        Undo
      </Button>
      <Button disabled={future.value.length === 0 || Boolean(busy.value)} onClick={redo}>
        Redo
      </Button>
    </div>
  );
}

/** With a plan in view, the notice stands beside the chart, where it shifts no bar. */
const NoticeAbove = () => (view.value === 'Plan' && board.value ? null : <Notice />);

const PANELS = { Plan: <PlanView />, Data: <FilesView />, Compare: <CompareView />, Benchmark: <BenchmarkView /> };

function App() {
  return (
    <>
      <header>
        <h1>Firefly scheduler</h1>
        <Tabs label="Views" names={VIEWS} chosen={view} />
        <ProblemBar />
      </header>
      <main>
        <NoticeAbove />
        {VIEWS.map((name) => (
          <Panel key={name} name={name} chosen={view}>
            {PANELS[name]}
          </Panel>
        ))}
      </main>
      <footer class="row soft">
        <AdapterLine />
        <p>Your work stays in this browser.</p>
        <Button onClick={forget}>Forget it all</Button>
      </footer>
      <DayDialogs />
    </>
  );
}

document.addEventListener('keydown', (event) => {
  const key = event.key.toLowerCase();
  // A text field has an undo of its own.
  if (!(event.ctrlKey || event.metaKey) || !['y', 'z'].includes(key) || event.target instanceof HTMLInputElement)
    return;
  event.preventDefault();
  (key === 'y' || event.shiftKey ? redo : undo)();
});
onDrop(addFiles);
resume();
render(<App />, document.getElementById('app') as HTMLElement);
