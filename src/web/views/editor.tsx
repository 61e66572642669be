import type { JSX, Ref } from 'preact';
import { useImperativeHandle, useLayoutEffect, useRef } from 'preact/hooks';
import { withInserted } from '../browser/use-transfers.js';
import { fitsTextArea } from '../text-area.js';
import { PRIVATE_TEXT } from './controls.js';

export interface EditorHandle {
  focus(): void;
  showFault(): void;
}

interface EditorProps {
  readonly text: string;
  readonly placeholder: string;
  readonly isEncoded: boolean;
  /** The index in `text` of an error. */
  readonly fault?: number;
  readonly handle: Ref<EditorHandle>;
  onChange(text: string): void;
}

/** The character at `index`, which may be two code units, or nothing at the end of a line. */
function characterAt(text: string, index: number): string {
  return /^./u.exec(text.slice(index, index + 2))?.[0] ?? '';
}

/** A text area cannot style part of its text, so a fault is marked on an invisible copy that lies behind it. */
export function Editor({ text, placeholder, isEncoded, fault, handle, onChange }: EditorProps): JSX.Element {
  const area = useRef<HTMLTextAreaElement>(null);
  const backdrop = useRef<HTMLDivElement>(null);
  const start = fault ?? 0;
  const end = start + characterAt(text, start).length;

  const followScroll = (): void => backdrop.current?.scrollTo(0, area.current?.scrollTop ?? 0);
  useLayoutEffect(followScroll);
  useLayoutEffect(() => PRIVATE_TEXT.ref(area.current), []);
  useImperativeHandle(handle, () => ({
    focus: () => area.current?.focus(),
    showFault() {
      const mark = backdrop.current?.querySelector('mark');
      if (!area.current || !mark) return;
      area.current.focus();
      area.current.setSelectionRange(start, end);
      area.current.scrollTop = mark.offsetTop - area.current.clientHeight / 2;
    },
  }));

  /** A phone's keyboard pastes with no paste event. */
  const holdIfLarge = (event: InputEvent): void => {
    if (!area.current || !event.data || fitsTextArea(event.data)) return;
    event.preventDefault();
    onChange(withInserted(area.current, event.data));
  };

  return (
    <div class={isEncoded ? 'editor encoded' : 'editor'}>
      {fault !== undefined && (
        <div ref={backdrop} class="text backdrop" aria-hidden="true">
          {text.slice(0, start)}
          <mark>{text.slice(start, end)}</mark>
          {`${text.slice(end)}\n`}
        </div>
      )}
      <textarea
        {...PRIVATE_TEXT}
        ref={area}
        id="input"
        class="text"
        aria-label="Input"
        aria-invalid={fault !== undefined || undefined}
        placeholder={placeholder}
        value={text}
        onBeforeInput={holdIfLarge}
        onInput={({ currentTarget }) => onChange(currentTarget.value)}
        onScroll={followScroll}
      />
    </div>
  );
}
