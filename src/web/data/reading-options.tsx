/** The reading options that hold for all tables. The rare ones are folded away. */
import { useSignal } from '@preact/signals';
import type { Corrections } from '../../index.js';
import { CORRECTION_RANGES, isForInference } from '../../table-reader/mapping/corrections.js';
import { OPTION_LABELS } from '../engine/source.js';
import { assign, ChoiceField } from '../parts/fields.js';
import { changeSource } from '../state/files.js';

type Name = keyof typeof OPTION_LABELS;

const USUAL: readonly Name[] = [
  'startDate',
  'timeZone',
  'defaultSetup',
  'timeUnit',
  'dateOrder',
  'decimal',
  'priority',
];
const RARE = (Object.keys(OPTION_LABELS) as Name[]).filter((name) => !USUAL.includes(name));
const PLACEHOLDERS: Partial<Record<Name, string>> = {
  startDate: '2026-03-02 06:00, or now',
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
      <div class="row">{USUAL.map(field)}</div>
      <details onToggle={(event) => assign(isOpen, event.currentTarget.open)}>
        <summary>More ways to read</summary>
        {isOpen.value && <div class="row">{RARE.map(field)}</div>}
      </details>
    </>
  );
}
