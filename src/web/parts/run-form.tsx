/** Fields with start and stop buttons, a progress bar, a status and an error. */
import { useSignal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { messageOf } from '../../problem/errors.js';
import { busy, problem } from '../state/work.js';

export interface FormRun {
  form: HTMLFormElement;
  /** The text of the button that started it. */
  button: string;
  signal: AbortSignal;
  report(fraction: number, status: string): void;
}

interface Props {
  /** The first is the main one. */
  buttons: readonly string[];
  /** Gives the closing status. */
  work(run: FormRun): Promise<string>;
  children: ComponentChildren;
  /** In the buttons' row, and under it. */
  after?: ComponentChildren;
  below?: ComponentChildren;
}

export function RunForm({ buttons, work, children, after, below }: Props) {
  const state = useSignal<{ fraction?: number; status?: string; error?: string }>({});
  const running = useSignal<AbortController | undefined>(undefined);
  const [start, stop] = [useRef<HTMLButtonElement>(null), useRef<HTMLButtonElement>(null)];
  useEffect(() => {
    state.value = {};
  }, [problem.value]);

  const submit = async (event: SubmitEvent & { currentTarget: HTMLFormElement }) => {
    event.preventDefault();
    const report = (fraction: number, status: string) => {
      state.value = { fraction, status };
    };
    running.value = new AbortController();
    busy.value = 'running';
    report(0, 'Starting…');
    // A button that is disabled loses the focus.
    setTimeout(() => stop.current?.focus({ preventScroll: true }));
    try {
      const button = event.submitter?.textContent ?? buttons[0];
      state.value = { status: await work({ form: event.currentTarget, button, signal: running.value.signal, report }) };
    } catch (error) {
      state.value = { error: messageOf(error) };
    }
    if (document.activeElement === stop.current) setTimeout(() => start.current?.focus({ preventScroll: true }));
    running.value = busy.value = undefined;
  };
  const { fraction, status, error } = state.value;
  return (
    <form class="card" onSubmit={submit}>
      <div class="row">
        {children}
        {buttons.map((text, index) => (
          <button
            key={index}
            ref={index === 0 ? start : undefined}
            type="submit"
            class={index === 0 ? 'primary' : undefined}
            disabled={Boolean(busy.value)}
          >
            {text}
          </button>
        ))}
        <button ref={stop} type="button" class="stop" disabled={!running.value} onClick={() => running.value?.abort()}>
          Stop
        </button>
        {fraction !== undefined && <progress value={fraction} aria-label="Progress" />}
        <p class="status soft" role="status" title={status}>
          {status}
        </p>
        {after}
      </div>
      {error && (
        <p class="error" role="alert">
          {error}
        </p>
      )}
      {below}
    </form>
  );
}
