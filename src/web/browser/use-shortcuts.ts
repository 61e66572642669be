import { useLayoutEffect, useRef } from 'preact/hooks';
import { isTextField } from './use-transfers.js';

export interface Shortcuts {
  undo(): void;
  redo(): void;
  /** Outside the editors, where the browser would select only the lines that are drawn. */
  selectAll(): void;
  decodeInstead(): void;
}

function shortcutOf({
  key,
  ctrlKey,
  metaKey,
  shiftKey,
  altKey,
  code,
}: KeyboardEvent): keyof Shortcuts | undefined {
  if (!(ctrlKey || metaKey) || altKey) return undefined;
  if (key === 'Enter') return 'decodeInstead';
  // On a keyboard without Latin letters, shortcuts go by the key's place.
  const letter = (/^[a-z]$/i.test(key) ? key : code.replace('Key', '')).toLowerCase();
  if (letter === 'z') return shiftKey ? 'redo' : 'undo';
  if (shiftKey) return undefined;
  return letter === 'y' && ctrlKey ? 'redo' : letter === 'a' ? 'selectAll' : undefined;
}

/** The keys that work anywhere on the page, but for a text field, which has its own. */
export function useShortcuts(shortcuts: Shortcuts): void {
  const latest = useRef(shortcuts);
  latest.current = shortcuts;
  useLayoutEffect(() => {
    const listen = (event: KeyboardEvent): void => {
      const name = shortcutOf(event);
      if (!name || event.defaultPrevented || isTextField(event)) return;
      event.preventDefault();
      latest.current[name]();
    };
    addEventListener('keydown', listen);
    return () => removeEventListener('keydown', listen);
  }, []);
}
