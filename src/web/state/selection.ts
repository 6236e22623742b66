/** The chosen order, and the search for one. */

import { computed, signal } from '@preact/signals';
import { looseKey } from '../../plant/names.js';
import type { Board } from './board.js';
import { board } from './work.js';

/** By name, so that it outlives a new reading of the files. */
const chosen = signal<{ name: string; reveal?: 'pan' | 'zoom' } | undefined>(undefined);

export function indexOn(shown: Board | undefined): number | undefined {
  const index = chosen.value && shown ? shown.problem.jobNames.indexOf(chosen.value.name) : -1;
  return index < 0 ? undefined : index;
}

export const selection = computed(() => indexOn(board.value));

/** Changes whenever the chart is to bring the selected job into view. */
export const toReveal = computed(() => chosen.value);

export function select(index: number, reveal?: 'pan' | 'zoom'): void {
  chosen.value = { name: board.value?.problem.jobNames[index] ?? '', reveal };
}

export const query = signal('');

const shownProblem = computed(() => board.value?.problem);

/** Each job's name, family and other columns. */
const searched = computed(() => {
  const { jobNames = [], familyNames, familyOf = [], details } = shownProblem.value ?? {};
  return jobNames.map((name, job) =>
    looseKey([name, familyNames?.[familyOf[job]], ...(details?.rows[job] ?? [])].join(' ')),
  );
});

/** Undefined while nothing is looked for. */
export const matches = computed(() => {
  const words = looseKey(query.value);
  return words ? new Set(searched.value.flatMap((text, job) => (text.includes(words) ? job : []))) : undefined;
});

/** The orders that a comparison names. */
export const compared = signal<ReadonlySet<string> | undefined>(undefined);

/** The names of the orders that the chart outlines. */
export const marked = computed(() =>
  matches.value ? new Set([...matches.value].map((job) => shownProblem.value?.jobNames[job])) : compared.value,
);
