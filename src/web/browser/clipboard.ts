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
export async function copyText(text: string): Promise<boolean> {
  if (!navigator.clipboard) return copyByCommand(text);
  return navigator.clipboard.writeText(text).then(
    () => true,
    () => copyByCommand(text),
  );
}
