import downtime from '../../examples/plant/downtime.csv';
import jobs from '../../examples/plant/jobs.csv';
import machines from '../../examples/plant/machines.csv';
import setups from '../../examples/plant/setups.csv';
import shifts from '../../examples/plant/shifts.csv';
import { TEMPLATE } from '../formats/tables/template.js';
import { writeWorkbook } from '../formats/workbook/write-workbook.js';
import type { GenerateOptions, Problem, ReadOptions } from '../index.js';
import { messageOf } from '../problem/errors.js';
import { describeReading } from '../report/reading.js';
import { describeProblem } from '../report/summary.js';
import { create, download, fieldsOf, find, showError } from './dom.js';
import { call } from './engine.js';
import { isBusy } from './run-form.js';

export interface ProblemPanel {
  /** Waits for one that is still being read. */
  problem(): Promise<Problem>;
  onChange(listener: () => void): void;
}

async function filesIn(entry: FileSystemEntry): Promise<File[]> {
  if (entry.isFile)
    return [await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject))];
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const nextBatch = () => new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
  const entries: FileSystemEntry[] = [];
  for (let batch = await nextBatch(); batch.length > 0; batch = await nextBatch()) entries.push(...batch);
  const tables = entries.filter(
    ({ isFile, name }) => isFile && /^([^.~].*\.(csv|tsv|xlsx)|mapping\.json)$/i.test(name),
  );
  return (await Promise.all(tables.map(filesIn))).flat();
}

function onDrop(take: (files: File[], name?: string) => void): void {
  document.ondragover = (event) => {
    event.preventDefault();
    find('#drop').classList.add('over');
  };
  document.ondragleave = () => find('#drop').classList.remove('over');
  document.ondrop = async (event) => {
    event.preventDefault();
    find('#drop').classList.remove('over');
    const { files = [], items = [] } = event.dataTransfer ?? {};
    if (isBusy() || files.length === 0) return;
    const entry = items.length === 1 ? items[0].webkitGetAsEntry() : undefined;
    if (entry?.isDirectory) take(await filesIn(entry), entry.name);
    else take([...files]);
  };
}

export function setUpProblemPanel(): ProblemPanel {
  const listeners: (() => void)[] = [];
  let current: Promise<Problem | undefined>;
  let reload: () => void;

  const show = (problem?: Problem, error?: string) => {
    find('#problem-name').textContent = problem?.name ?? (error ? 'Not loaded' : 'Reading…');
    find('#problem-summary').textContent = problem ? `${describeProblem(problem)}. ${describeReading(problem)}` : '';
    find('#problem-warnings').replaceChildren(
      ...(problem?.warnings ?? []).map((textContent) => create('li', { textContent })),
    );
    showError(find('#problem-error'), error);
  };
  const load = (make: () => Promise<Problem>) => {
    reload = () => load(make);
    show();
    for (const listener of listeners) listener();
    const settle = (problem?: Problem, error?: string) => {
      if (current === loading) show(problem, error);
      return problem;
    };
    const loading: typeof current = make().then(settle, (error: unknown) => settle(undefined, messageOf(error)));
    current = loading;
  };
  const read = (files: File[], name = files.length > 1 ? 'Your tables' : undefined) =>
    load(() => call('read', { files, options: { ...fieldsOf<ReadOptions>(find('#reading')), name } }));
  const readExample = () =>
    read(
      Object.entries({ jobs, machines, setups, shifts, downtime }).map(
        ([name, text]) => new File([text], `${name}.csv`),
      ),
      'Example paint plant',
    );

  const picker = find<HTMLInputElement>('#files');
  picker.onchange = () => {
    if (picker.files?.length) read([...picker.files]);
    // Or picking the same file again, once corrected, would do nothing.
    picker.value = '';
  };
  onDrop(read);
  find('#example').onclick = readExample;
  find('#template').onclick = () => download('plant.xlsx', writeWorkbook(TEMPLATE));
  find('#reading').onchange = () => reload();
  find('#reading').onsubmit = (event) => event.preventDefault();
  find('#generate').onsubmit = (event) => {
    event.preventDefault();
    const options = fieldsOf<GenerateOptions>(find('#generate'));
    load(() => call('generate', options));
  };
  readExample();

  return {
    onChange: (listener) => listeners.push(listener),
    async problem() {
      const problem = await current;
      if (!problem) throw new Error('There is no problem to solve. Correct the file, or choose another.');
      return problem;
    },
  };
}
