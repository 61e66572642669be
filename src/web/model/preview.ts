import { formatSize } from '../../core/limits.js';
import { MOST_EDITED, MOST_SHOWN } from '../limits.js';
import type { Preview } from '../protocol.js';

/** `file` says what binary data is, in place of showing it. */
export type ViewName = 'media' | 'archive' | 'json' | 'text' | 'file' | 'hex';

const MEDIA_LABELS = { image: 'Image', audio: 'Audio', video: 'Video', pdf: 'PDF' };

/** The views that a preview has, each with its label, the most useful first. */
export function viewsOf({ media, archive, json, text, hex }: Preview): [ViewName, string][] {
  const labels: Record<ViewName, string | false | undefined> = {
    media: media && MEDIA_LABELS[media.kind],
    archive: archive && 'Entries',
    json: json && 'JSON',
    text: text && 'Text',
    file: !text && !archive && 'File',
    hex: hex && 'Hex',
  };
  return Object.entries(labels).filter(([, label]) => label) as [ViewName, string][];
}

export type Copy = { text: string } | { refusal: string };

const TOO_MUCH = {
  refusal: `This is over ${formatSize(MOST_SHOWN)}, too much for the clipboard. Download it instead.`,
};

/** All of the result's text, laid out as the view has it, or the reason why there is none to copy. */
export function copyOf({ json, text, hex }: Preview, view: ViewName): Copy {
  if (view === 'hex') return hex?.digits === undefined ? TOO_MUCH : { text: hex.digits };
  const shown = (view === 'json' && json) || text;
  if (!shown)
    return {
      refusal: 'This is binary data, which the clipboard would damage. Download it, or copy it as hex.',
    };
  return shown.isCut ? TOO_MUCH : { text: shown.text };
}

/** A value can be typed over in a view that gives its exact bytes back. */
export function isTypable({ form, text, isMinified }: Preview, view: ViewName): boolean {
  if (!form || !text || text.isCut || text.text.length > MOST_EDITED) return false;
  return view === 'text' || (view === 'json' && !!isMinified && form.charset === 'utf-8' && !form.hasBom);
}

/** JSON that has a layout of its own opens as text where it can be changed, since only that view keeps it. */
export function viewOf(preview: Preview, wanted: ViewName | undefined, isChangeable: boolean): ViewName {
  const views = viewsOf(preview).map(([name]) => name);
  const keepsLayout = isChangeable && views[0] === 'json' && /\n./.test(preview.text?.text ?? '');
  return views.find((name) => name === wanted) ?? (keepsLayout ? 'text' : views[0]);
}
