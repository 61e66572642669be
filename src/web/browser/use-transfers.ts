import { useLayoutEffect, useState } from 'preact/hooks';
import type { Input } from '../protocol.js';
import { fitsTextArea } from '../text-area.js';

/** The text area's value, were `text` put in at its selection. */
export function withInserted(
  { value, selectionStart, selectionEnd }: HTMLTextAreaElement,
  text: string,
): string {
  return value.slice(0, selectionStart) + text + value.slice(selectionEnd);
}

/** The input that a paste or a drop makes, unless the browser should be left to insert it. */
function inputOf(data: DataTransfer | null, target: EventTarget | null, isDrop: boolean): Input | undefined {
  if (!data) return undefined;
  const isField = target instanceof HTMLInputElement && ['text', 'number'].includes(target.type);
  const text = data.getData('text/plain');
  // Office programs copy a picture of the selection beside its text; file managers, a name beside the file.
  const isPictureOfText = !isDrop && text.trim() !== '' && data.types.includes('text/html');
  if (data.files.length > 0 && !isPictureOfText) return [...data.files];
  if (isField || !text) return undefined;
  if (!(target instanceof HTMLTextAreaElement) || target.readOnly) return text;
  const whole = withInserted(target, text);
  return fitsTextArea(whole) ? undefined : whole;
}

/** Takes whatever is pasted or dropped anywhere on the page. Returns whether files are being dragged over it. */
export function useTransfers(take: (input: Input) => void): boolean {
  const [isDragging, setDragging] = useState(false);

  useLayoutEffect(() => {
    const receive = (event: Event, input: Input | undefined): void => {
      setDragging(false);
      if (input === undefined) return;
      event.preventDefault();
      take(input);
    };
    const allowDrop = (event: DragEvent): void => {
      const hasFiles = !!event.dataTransfer?.types.includes('Files');
      if (hasFiles || !(event.target instanceof HTMLTextAreaElement)) event.preventDefault();
      setDragging(hasFiles);
    };
    const listening = new AbortController();
    const { signal } = listening;
    addEventListener('paste', (event) => receive(event, inputOf(event.clipboardData, event.target, false)), {
      signal,
    });
    addEventListener('drop', (event) => receive(event, inputOf(event.dataTransfer, event.target, true)), {
      signal,
    });
    addEventListener('dragover', allowDrop, { signal });
    addEventListener('dragleave', ({ relatedTarget }) => relatedTarget || setDragging(false), { signal });
    return () => listening.abort();
  }, [take]);

  return isDragging;
}
