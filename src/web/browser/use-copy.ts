import { useEffect, useState } from 'preact/hooks';

const SHOW_COPIED_MS = 2000;

export interface Copier {
  readonly isCopied: boolean;
  /** Why the last attempt failed. */
  readonly refusal?: string;
  copy(what: { text: string } | { refusal: string }): Promise<void>;
}

/** The older way, and the only one on plain HTTP. */
function copyByCommand(text: string): boolean {
  let isWritten = false;
  const write = (event: ClipboardEvent): void => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
    isWritten = !!event.clipboardData;
  };
  document.addEventListener('copy', write);
  const isDone = document.execCommand('copy');
  document.removeEventListener('copy', write);
  return isDone && isWritten;
}

/** Whether the browser took the text. */
async function copyText(text: string): Promise<boolean> {
  if (!navigator.clipboard) return copyByCommand(text);
  return navigator.clipboard.writeText(text).then(
    () => true,
    () => copyByCommand(text),
  );
}

/** The outcome of a copy is forgotten as soon as `subject` changes. */
export function useCopy(subject: unknown): Copier {
  const [attempt, setAttempt] = useState<{ subject: unknown; refusal?: string }>();
  useEffect(() => {
    if (!attempt || attempt.refusal) return;
    const timer = setTimeout(() => setAttempt(undefined), SHOW_COPIED_MS);
    return () => clearTimeout(timer);
  }, [attempt]);

  const current = attempt?.subject === subject ? attempt : undefined;
  return {
    isCopied: !!current && !current.refusal,
    refusal: current?.refusal,
    async copy(what) {
      if ('refusal' in what) return setAttempt({ subject, ...what });
      const isCopied = await copyText(what.text);
      setAttempt({
        subject,
        refusal: isCopied ? undefined : 'The browser did not allow copying, so nothing was copied.',
      });
    },
  };
}
