/** A table's first rows, under what each column was taken for. */
import { TIME_UNITS, type TimeUnit } from '../../problem/problem.js';
import type { ColumnChoice } from '../../table-reader/mapping/corrections.js';
import { MEANINGS, REPEATABLE, ROLES, type Role } from '../../table-reader/mapping/mapping.js';
import { type ColumnEdit, type ColumnPreview, type Loaded, MATRIX, type TablePreview } from '../engine/source.js';
import { ChoiceField, Options } from '../parts/fields.js';
import { changeSource, correct } from '../state/files.js';
import { work } from '../state/work.js';

const WORDS: Partial<Record<ColumnChoice, string>> = {
  job: 'order',
  note: 'not used',
  'machine-time': 'time on this machine',
  'can-run': 'may run on this machine',
  'family-setup': 'setup after another family',
  release: 'earliest start',
  due: 'due date',
  ready: 'ready at',
  current: 'current family',
  start: 'start of the plan',
  keep: 'which rows count',
  'running-on': 'running on',
  done: 'quantity done',
  remaining: 'quantity left',
  kind: 'work or stop',
  'can-make': 'what it can make',
  'cannot-make': 'what it cannot make',
};
/** Several columns of a table may have these. */
const SHARED: readonly ColumnChoice[] = [...REPEATABLE, 'machine-time', 'can-run', 'rate', 'setup'];
const WORD_CHOICES: Partial<Record<ColumnChoice, Record<string, string>>> = {
  keep: { yes: 'counts', no: 'left out' },
  status: { yes: 'counts', running: 'is running', no: 'left out' },
  kind: { work: 'work', stop: 'a stop', none: 'left out' },
};
const UNITS = { '': "the plan's unit", ...Object.fromEntries(TIME_UNITS.map((unit) => [unit, unit])) };

function meaningsFor(role: Role): Record<string, string> {
  const listed: readonly ColumnChoice[] = MEANINGS[role];
  const choices: readonly ColumnChoice[] = listed.includes('unit') ? ['machine-time', ...listed] : listed;
  return Object.fromEntries(choices.map((is) => [is, WORDS[is] ?? is]));
}

const editColumns = (...more: ColumnEdit[]) => changeSource(({ edits }) => ({ edits: [...edits, ...more] }));

/** While the mapping is inferred, inference hears of the meaning, and draws its conclusions for the other columns. */
function giveMeaning({ isMapped }: Loaded, table: TablePreview, column: ColumnPreview, is: ColumnChoice): void {
  const rivals = table.columns.filter((other) => other !== column && other.is === is && !SHARED.includes(is));
  const changes = [...rivals.map(({ key }) => [key, 'note'] as const), [column.key, is] as const];
  if (isMapped || work.value.source.edits.some((edit) => edit.is) || column.key !== column.heading) {
    editColumns(...changes.map(([key, meaning]) => ({ table: table.key, column: key, is: meaning })));
    return;
  }
  const prefix = (table.role ?? 'jobs') === 'jobs' ? '' : `${table.role}.`;
  correct({ columns: Object.fromEntries(changes.map(([key, meaning]) => [prefix + key, meaning])) });
}

/** What each of a column's words stands for. */
function Words({ table, column }: { table: TablePreview; column: ColumnPreview }) {
  const choices = column.is && WORD_CHOICES[column.is];
  const set = (word: string, value: string) =>
    correct({ words: { [`${table.role}.${column.heading}:${word}`]: value } });
  return (
    <details>
      <summary>Words</summary>
      {column.words.map(([word, value]) => {
        const label = word || 'an empty cell';
        return (
          <p key={`${word} ${value}`}>
            {choices ? (
              <ChoiceField
                {...{ label, value }}
                choices={{ ...(!value && { '': 'not said' }), ...choices }}
                onChoice={(choice) => set(word, choice)}
              />
            ) : (
              <label>
                {label} <input defaultValue={value} onChange={(event) => set(word, event.currentTarget.value.trim())} />
              </label>
            )}
          </p>
        );
      })}
    </details>
  );
}

function Reading({ loaded, table, column }: { loaded: Loaded; table: TablePreview; column: ColumnPreview }) {
  const isMatrix = column.key === MATRIX;
  if (isMatrix && column !== table.columns.find(({ key }) => key === MATRIX)) return <td />;
  const name = isMatrix ? 'the changeovers' : column.key;
  return (
    <td>
      {!isMatrix && (
        <select
          aria-label={`Meaning of ${name}`}
          value={column.is ?? 'note'}
          onChange={(event) => giveMeaning(loaded, table, column, event.currentTarget.value as ColumnChoice)}
        >
          <Options choices={meaningsFor(table.role ?? 'jobs')} />
        </select>
      )}
      {column.takesUnit && (
        <select
          aria-label={`Unit of ${name}`}
          value={column.unit ?? ''}
          onChange={(event) =>
            editColumns({ table: table.key, column: column.key, unit: event.currentTarget.value as TimeUnit })
          }
        >
          <Options choices={UNITS} />
        </select>
      )}
      <p class="soft">{column.reading}</p>
      {column.words.length > 0 && <Words table={table} column={column} />}
    </td>
  );
}

export function TableCard({ loaded, table }: { loaded: Loaded; table: TablePreview }) {
  const { columns, role, place } = table;
  return (
    <section class="card" aria-label={place}>
      <div class="row">
        <h2>{place}</h2>
        <ChoiceField
          label="Read as"
          choices={{
            ignore: 'not read',
            ...Object.fromEntries(ROLES.map((name) => [name, name === 'jobs' ? 'orders' : name])),
          }}
          value={role ?? 'ignore'}
          disabled={loaded.isMapped}
          onChoice={(chosen) => correct({ tables: { [table.name]: chosen as Role } })}
        />
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <div class="scroll" tabIndex={0}>
        <table class="preview">
          <thead>
            <tr>
              {columns.map(({ heading, key }) => (
                <th key={key || heading}>{heading || key}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {(role || !loaded.mapping) && (
              <tr class="readings">
                {columns.map((column) => (
                  <Reading key={column.key || column.heading} loaded={loaded} table={table} column={column} />
                ))}
              </tr>
            )}
            {columns[0]?.cells.map((_, row) => (
              <tr key={row}>
                {columns.map(({ key, heading, cells }) => (
                  <td key={key || heading}>{cells[row]}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </section>
  );
}
