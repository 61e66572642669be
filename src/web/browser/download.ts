/** A browser may ask where to save before it opens the address. */
const LINK_LIFE_MS = 60_000;

/** The browser shows it in a tab of its own. Only for a type that cannot be a web page. */
export function openInTab(typed: Blob): void {
  // The address stays alive, since that tab reads it again to save or reload.
  open(URL.createObjectURL(typed), '_blank', 'noopener');
}

export function download(bytes: Blob, fileName: string): void {
  const link = document.createElement('a');
  // Under its real type, decoded HTML or SVG could be opened as a page of this origin.
  link.href = URL.createObjectURL(new Blob([bytes], { type: 'application/octet-stream' }));
  link.download = fileName;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), LINK_LIFE_MS);
}
