/** A modal form. */

import { useSignal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { busy, notice } from '../state/work.js';
import { Button } from './fields.js';

interface Props {
  title: string;
  /** The first is the main one. */
  buttons: readonly string[];
  /** It stays open, with the reason, if this ends in a refusal. */
  onSubmit(form: FormData, button: string): Promise<unknown>;
  onClose(): void;
  children: ComponentChildren;
}

export function Dialog({ title, buttons, onSubmit, onClose, children }: Props) {
  const dialog = useRef<HTMLDialogElement>(null);
  const refusal = useSignal('');
  useLayoutEffect(() => dialog.current?.showModal(), []);
  const submit = async (event: SubmitEvent & { currentTarget: HTMLFormElement }) => {
    event.preventDefault();
    await onSubmit(new FormData(event.currentTarget), event.submitter?.textContent ?? buttons[0]);
    const { lines, isRefusal } = notice.value;
    if (!isRefusal) return dialog.current?.close();
    refusal.value = lines.join('\n');
    notice.value = { lines: [] };
  };
  return (
    <dialog ref={dialog} aria-label={title} onClose={onClose}>
      <form class="view" onSubmit={submit}>
        <h2>{title}</h2>
        {children}
        {refusal.value && (
          <p class="error" role="alert">
            {refusal.value}
          </p>
        )}
        <div class="row">
          {buttons.map((text, index) => (
            <button key={text} type="submit" class={index === 0 ? 'primary' : undefined} disabled={Boolean(busy.value)}>
              {text}
            </button>
          ))}
          <Button onClick={() => dialog.current?.close()}>Cancel</Button>
        </div>
      </form>
    </dialog>
  );
}
