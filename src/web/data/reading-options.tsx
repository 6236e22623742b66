/** The reading options that hold for all tables. The rare ones are folded away. */

import { useSignal } from '@preact/signals';
import type { Corrections } from '../../index.js';
import { CORRECTION_RANGES, isForInference } from '../../table-reader/mapping/corrections.js';
import { OPTION_LABELS } from '../engine/source.js';
import { assign, Button, ChoiceField } from '../parts/fields.js';
import { changeSource } from '../state/files.js';
import { work } from '../state/work.js';

type Name = keyof typeof OPTION_LABELS;

const USUAL: readonly Name[] = ['timeZone', 'defaultSetup', 'timeUnit', 'dateOrder', 'decimal', 'priority'];
const RARE = (Object.keys(OPTION_LABELS) as Name[]).filter((name) => name !== 'startDate' && !USUAL.includes(name));
const PLACEHOLDERS: Partial<Record<Name, string>> = {
  timeZone: "this computer's",
  defaultSetup: 'none',
};
const ENCODINGS = {
  'windows-1252': 'Western',
  'windows-1250': 'Central European',
  'windows-1251': 'Cyrillic',
  'koi8-r': 'Cyrillic (KOI8-R)',
  'windows-1254': 'Turkish',
  shift_jis: 'Japanese',
  'euc-jp': 'Japanese (EUC)',
  'euc-kr': 'Korean',
  gb18030: 'Simplified Chinese',
  big5: 'Traditional Chinese',
};

function choicesOf(name: Name): Record<string, string> | undefined {
  const range = CORRECTION_RANGES[name as keyof typeof CORRECTION_RANGES];
  if (name === 'encoding') return ENCODINGS;
  return range && 'choices' in range
    ? Object.fromEntries(range.choices.map((value) => [value, String(value)]))
    : undefined;
}

function set(name: Name, text: string): void {
  const isList = name === 'skipRows' || name === 'keepRows' || name === 'fillDown';
  const isNumber = (name === 'defaultSetup' || name === 'machineCount') && /^[\d.]+$/.test(text);
  const value = isList ? text.split(',').map((item) => item.trim()) : isNumber ? Number(text) : text;
  void changeSource(({ corrections }) => ({ corrections: { ...corrections, [name]: text ? value : undefined } }));
}

/** After the first day it moves the present, so that what was done stays done. */
function StartField() {
  const { source, loaded } = work.value;
  const { followed, corrections } = source;
  const value = loaded.problem?.start?.slice(0, 16) ?? corrections.startDate?.replace(' ', 'T') ?? '';
  const setStart = (text: string) =>
    followed && text && loaded.problem?.start
      ? changeSource(() => ({ followed: { ...followed, now: text } }))
      : set('startDate', text.replace('T', ' '));
  return (
    <>
      <label>
        {OPTION_LABELS.startDate}{' '}
        <input type="datetime-local" value={value} onChange={(event) => setStart(event.currentTarget.value)} />
      </label>
      {!followed && <Button onClick={() => setStart('now')}>Start now</Button>}
    </>
  );
}

export function ReadingOptions({ corrections, isMapped }: { corrections: Corrections; isMapped: boolean }) {
  const isOpen = useSignal(false);
  const field = (name: Name) => {
    const [label, choices, value] = [OPTION_LABELS[name], choicesOf(name), String(corrections[name] ?? '')];
    const disabled = isMapped && isForInference(name);
    return choices ? (
      <ChoiceField
        key={name}
        {...{ label, value, disabled }}
        choices={{ '': 'as written', ...choices }}
        onChoice={(choice) => set(name, choice)}
      />
    ) : (
      <label key={`${name} ${value}`}>
        {label}{' '}
        <input
          class="long"
          placeholder={PLACEHOLDERS[name]}
          defaultValue={value}
          disabled={disabled}
          onChange={(event) => set(name, event.currentTarget.value.trim())}
        />
      </label>
    );
  };
  return (
    <>
      <div class="row">
        <StartField />
        {USUAL.map(field)}
      </div>
      <details onToggle={(event) => assign(isOpen, event.currentTarget.open)}>
        <summary>More ways to read</summary>
        {isOpen.value && <div class="row">{RARE.map(field)}</div>}
      </details>
    </>
  );
}
