import { formatSize } from '../../core/limits.js';
import { MOST_COPIED, type Preview } from '../protocol.js';

/** `file` says what binary data is, in place of showing it. */
export type ViewName = 'image' | 'json' | 'text' | 'file' | 'hex';

export const VIEW_LABELS: Readonly<Record<ViewName, string>> = {
  image: 'Image',
  json: 'JSON',
  text: 'Text',
  file: 'File',
  hex: 'Hex',
};

/** The views that a preview has, the most telling first. */
export function viewsOf(preview: Preview): ViewName[] {
  return (Object.keys(VIEW_LABELS) as ViewName[]).filter((name) =>
    name === 'file' ? !preview.text : preview[name],
  );
}

/** All of the result's text, laid out as the view has it, or the reason why there is none to copy. */
export function copyOf(preview: Preview, view: ViewName): { text: string } | { refusal: string } {
  const textView = view === 'json' ? preview.json : preview.text;
  if (!textView)
    return { refusal: 'This is binary data, which the clipboard would damage. Download it instead.' };
  return textView.whole === undefined
    ? { refusal: `This is over ${formatSize(MOST_COPIED)}, too much for the clipboard. Download it instead.` }
    : { text: textView.whole };
}
