/** The plan beside the one before the last run, or before the data last changed. */

import { useSignal } from '@preact/signals';
import { useEffect, useMemo } from 'preact/hooks';
import { changesIn } from '../../replan/changes.js';
import { matchPlan } from '../../replan/match.js';
import { changesTable } from '../../report/changes.js';
import { assign, Button, ChoiceField } from '../parts/fields.js';
import type { Board } from '../state/board.js';
import { compared, select } from '../state/selection.js';
import { board, recalled, work } from '../state/work.js';
import { plainFigures } from './figures.js';

const BASES = { run: 'the last run', data: 'the last change of data' };

function Difference({ before, after }: { before: Board; after: Board }) {
  const { head, rows } = useMemo(
    () => changesTable(changesIn(after.problem, matchPlan(after.problem, before.plan), after.schedule)),
    [before, after],
  );
  useEffect(() => {
    compared.value = new Set(rows.map(([name]) => name));
    return () => assign(compared, undefined);
  }, [rows]);
  const [was, is] = [before, after].map(plainFigures);
  const choose = (name: string) => {
    const index = board.value?.problem.jobNames.indexOf(name) ?? -1;
    if (index >= 0) select(index, 'pan');
  };
  return (
    <>
      <table aria-label="Before and after">
        <thead>
          <tr>
            <td />
            <th>Before</th>
            <th>Now</th>
          </tr>
        </thead>
        <tbody>
          {Object.keys(is).map((name) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              <td>{was[name]}</td>
              <td>{is[name]}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length === 0 ? (
        <p class="soft">No order has changed.</p>
      ) : (
        <table aria-label="All changes">
          <thead>
            <tr>
              {head.map((heading) => (
                <th key={heading}>{heading}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(([name, ...cells]) => (
              <tr key={`${name} ${cells[0]}`}>
                <td>
                  <Button class="order" onClick={() => choose(name)}>
                    {name}
                  </Button>
                </td>
                {cells.map((cell, at) => (
                  <td key={at}>{cell}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </>
  );
}

export function Comparison() {
  const { board: after, before: bases = {} } = work.value;
  const wanted = useSignal<keyof typeof BASES>('run');
  const base = bases[wanted.value] ? wanted.value : bases.run ? 'run' : 'data';
  const before = bases[base];
  useEffect(() => () => assign(recalled, undefined), [before]);
  if (!before || !after) return <p class="soft">After a run or new data, this shows what has changed.</p>;
  const choices = Object.fromEntries(Object.entries(BASES).filter(([key]) => bases[key as typeof base]));
  return (
    <div class="orders comparison">
      <div class="row">
        <ChoiceField
          label="Since"
          choices={choices}
          value={base}
          onChoice={(key) => assign(wanted, key as typeof base)}
        />
        <label>
          <input
            type="checkbox"
            checked={recalled.value !== undefined}
            onChange={({ currentTarget }) => assign(recalled, currentTarget.checked ? before : undefined)}
          />
          Show the plan before
        </label>
      </div>
      <Difference {...{ before, after }} />
    </div>
  );
}
