/** The files as they were read, and what reading them left open. */

import { useSignal } from '@preact/signals';
import type { Question } from '../../index.js';
import { describePlace } from '../../problem/errors.js';
import { describeReading } from '../../report/reading.js';
import { counted } from '../../report/style.js';
import { withoutFixedStart } from '../../table-reader/mapping/mapping.js';
import { call } from '../engine/call.js';
import { download } from '../parts/download.js';
import { assign, Button } from '../parts/fields.js';
import { EditList } from '../plan/edit-list.js';
import { removeFile } from '../state/file-set.js';
import { changeSource, correct, EXAMPLE, saveMapping, startOver } from '../state/files.js';
import { busy, NO_SOURCE, view, work } from '../state/work.js';
import { ReadingOptions } from './reading-options.js';
import { TableCard } from './table-card.js';

function PickStart({ offered }: { offered: string }) {
  const start = useSignal(offered.replace(' ', 'T'));
  return (
    <>
      <input
        type="datetime-local"
        aria-label="The start"
        value={start.value}
        onInput={(event) => assign(start, event.currentTarget.value)}
      />
      <Button disabled={!start.value} onClick={() => correct({ startDate: start.value.replace('T', ' ') })}>
        it starts then
      </Button>
    </>
  );
}

function Asked({ question: { about, place, answers } }: { question: Question }) {
  return (
    <fieldset class="question row">
      <legend>
        <strong>{about.replace(/^./, (first) => first.toUpperCase())}.</strong> {describePlace(place)}
      </legend>
      {answers.map(({ reading, options }) =>
        options.startDate && options.startDate !== 'now' ? (
          <PickStart key={reading} offered={options.startDate} />
        ) : (
          <Button key={reading} onClick={() => correct(options)}>
            {reading}
          </Button>
        ),
      )}
    </fieldset>
  );
}

function Files() {
  const { source, loaded } = work.value;
  const { mapping, problem } = loaded;
  return (
    <div class="card">
      <ul class="row files" aria-label="Files">
        {source.files.map((file) => (
          <li key={file.name}>
            {file.name}
            <Button aria-label={`Remove ${file.name}`} onClick={() => removeFile(file)}>
              ×
            </Button>
          </li>
        ))}
      </ul>
      <p class="soft">
        Drop a workbook, CSV tables, problem JSON, a benchmark file or a saved plan anywhere on this page. Further
        tables add to the set.
      </p>
      {!source.generate && <ReadingOptions corrections={source.corrections} isMapped={loaded.isMapped} />}
      <div class="row">
        <Button class="primary" disabled={!problem} onClick={() => assign(view, 'Plan')}>
          Go to the plan
        </Button>
        <Button disabled={!problem || !mapping || source.isExample} onClick={saveMapping}>
          Save mapping
        </Button>
        <Button
          disabled={!problem || !mapping}
          onClick={() => mapping && download('mapping.json', call('formatMapping', withoutFixedStart(mapping)))}
        >
          Download mapping
        </Button>
        <Button disabled={!problem} onClick={() => problem && download('problem.json', call('formatProblem', problem))}>
          Download problem
        </Button>
        <Button onClick={() => changeSource(() => ({ corrections: {}, edits: [], mapping: undefined }))}>
          Read afresh
        </Button>
        <Button onClick={() => startOver(NO_SOURCE)}>Remove all files</Button>
        <Button onClick={() => startOver(EXAMPLE)}>Example plant</Button>
        <Button onClick={() => download('plant.xlsx', call('template', undefined))}>Get a template</Button>
      </div>
    </div>
  );
}

export function FilesView() {
  const { source, loaded } = work.value;
  const { problem, questions, warnings, error, tables } = loaded;
  return (
    <fieldset class="view" disabled={busy.value === 'running'} aria-label="Data">
      {error && (
        <p id="problem-error" class="error" role="alert">
          {error}
        </p>
      )}
      {questions.length > 0 && (
        <section class="card asking" aria-label="Questions">
          <h2>{counted(questions.length, 'question')} about your files</h2>
          {questions.map((question) => (
            <Asked key={question.message} question={question} />
          ))}
        </section>
      )}
      <Files />
      {!problem && Boolean(source.plannerEdits?.length) && (
        <div class="card">
          <EditList />
        </div>
      )}
      {(problem || warnings.length > 0) && (
        <div class="card">
          {problem && <p>{describeReading(problem)}</p>}
          <ul class="warnings">
            {warnings.map((warning) => (
              <li key={warning}>{warning}</li>
            ))}
          </ul>
        </div>
      )}
      {tables.map((table, index) => (
        <TableCard key={`${index} ${table.place}`} loaded={loaded} table={table} />
      ))}
    </fieldset>
  );
}
