import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { droppedFiles } from './folders.js';

export interface Receiver {
  /** `target` is where they were dropped, or what had the focus. */
  takeFiles(files: File[], target: Element): void;
  /** A folder gave no files. */
  refuseDrop(reason: string): void;
  /** Text that was dragged here from another program. */
  takeDroppedText(text: string): void;
  /** Text that was pasted where nothing can be typed, which is easily done by mistake. */
  takeStrayPaste(text: string): void;
}

const UNREADABLE = 'The browser could not read all of that folder, so none of it was opened.';

export function isTextField(event: Event): boolean {
  const [target] = event.composedPath();
  const isOneLine = target instanceof HTMLInputElement && ['text', 'password'].includes(target.type);
  return isOneLine || target instanceof HTMLTextAreaElement;
}

function takesText(event: Event): boolean {
  const editor = event.target instanceof HTMLElement ? event.target.dataset.editor : undefined;
  return isTextField(event) || (!!editor && editor !== 'read-only');
}

/** Takes whatever is pasted or dropped anywhere on the page. Returns whether files are being dragged over it. */
export function useTransfers(receiver: Receiver): boolean {
  const [isDragging, setDragging] = useState(false);
  const latest = useRef(receiver);
  latest.current = receiver;

  useLayoutEffect(() => {
    let isOwnDrag = false;
    const takeFiles = async (data: DataTransfer, target: Element): Promise<void> => {
      const files = await droppedFiles(data).catch(() => undefined);
      if (files?.length) latest.current.takeFiles(files, target);
      else latest.current.refuseDrop(files ? 'That folder has no files.' : UNREADABLE);
    };
    const receive = (event: Event, data: DataTransfer | null): void => {
      const isDrop = event.type === 'drop';
      const isOwn = isDrop && isOwnDrag;
      isOwnDrag = false;
      setDragging(false);
      if (!data) return;
      const text = data.getData('text/plain');
      // Office programs copy a picture of the selection beside its text; file managers, a name beside the file.
      const isPictureOfText = !isDrop && text.trim() !== '' && data.types.includes('text/html');
      const hasFiles = data.files.length > 0 && !isPictureOfText && !isOwn;
      if (!hasFiles && takesText(event)) return;
      event.preventDefault();
      event.stopPropagation();
      if (hasFiles) takeFiles(data, event.target as Element);
      else if (text && !isOwn) latest.current[isDrop ? 'takeDroppedText' : 'takeStrayPaste'](text);
    };
    const allowDrop = (event: DragEvent): void => {
      if (isOwnDrag) return;
      const hasFiles = !!event.dataTransfer?.types.includes('Files');
      if (hasFiles || !takesText(event)) event.preventDefault();
      setDragging(hasFiles);
    };
    const listening = new AbortController();
    // Before the editors, which would read a dropped file as text.
    const options = { signal: listening.signal, capture: true };
    addEventListener('paste', (event) => receive(event, event.clipboardData), options);
    addEventListener('drop', (event) => receive(event, event.dataTransfer), options);
    addEventListener('dragover', allowDrop, options);
    addEventListener('dragleave', ({ relatedTarget }) => relatedTarget || setDragging(false), options);
    for (const type of ['dragstart', 'dragend']) {
      const follow = (): void => {
        isOwnDrag = type === 'dragstart';
      };
      addEventListener(type, follow, options);
    }
    // No `dragend` comes if the dragged text has been drawn again meanwhile.
    const forgetDrag = ({ buttons }: PointerEvent): void => {
      isOwnDrag &&= buttons !== 0;
    };
    addEventListener('pointermove', forgetDrag, options);
    return () => listening.abort();
  }, []);

  return isDragging;
}
