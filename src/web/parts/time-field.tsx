/** A field for a moment: a calendar where the plan has dates, and else a number from its start. */

import type { InputHTMLAttributes } from 'preact';
import { Clock } from '../../problem/dates.js';
import type { Problem } from '../../problem/problem.js';
import { formatNumber } from '../../report/style.js';

/** A time from zero as such a field has it. */
export const fieldTime = (problem: Problem, time: number) =>
  Clock.of(problem)?.iso(time).slice(0, 16) ?? formatNumber(time);

type Props = { label: string; problem: Problem } & Pick<
  InputHTMLAttributes,
  'name' | 'value' | 'defaultValue' | 'required' | 'onChange'
>;

export function TimeField({ label, problem: { start, unit }, ...input }: Props) {
  return (
    <label>
      {label}
      {!start && unit && ` (${unit})`}{' '}
      <input {...(start ? { type: 'datetime-local' } : { type: 'number', min: 0, step: 'any' })} {...input} />
    </label>
  );
}
