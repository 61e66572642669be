import { formatSize } from '../../core/limits.js';
import { MOST_EDITED, MOST_SHOWN } from '../limits.js';
import { OUTLINE_LABELS, type Preview, type TextView } from '../protocol.js';

const TEXT_VIEWS = ['outline', 'editable', 'json', 'text', 'hex'] as const;

/** `file` says what binary data is, in place of showing it. */
export type ViewName = 'media' | 'archive' | 'card' | 'file' | (typeof TEXT_VIEWS)[number];

const MEDIA_LABELS = { image: 'Image', audio: 'Audio', video: 'Video', pdf: 'PDF' };

/** The views that a preview has, each with its label, the most useful first. */
export function viewsOf({
  media,
  archive,
  card,
  outline,
  editable,
  json,
  text,
  hex,
}: Preview): [ViewName, string][] {
  const labels: Record<ViewName, string | false | undefined> = {
    media: media && MEDIA_LABELS[media.kind],
    archive: archive && 'Entries',
    card: card && 'Details',
    outline: outline && OUTLINE_LABELS[outline.name],
    editable: editable && 'Editable',
    json: json && 'JSON',
    text: text && 'Text',
    file: !text && !archive && !card && !outline && 'File',
    hex: hex && 'Hex',
  };
  return Object.entries(labels).filter(([, label]) => label) as [ViewName, string][];
}

/** Absent for a view that is not text. */
export function textIn(preview: Preview, view: ViewName): TextView | undefined {
  const name = TEXT_VIEWS.find((known) => known === view);
  return name && preview[name];
}

export type Copy = { text: string } | { refusal: string };

const TOO_MUCH = {
  refusal: `This is over ${formatSize(MOST_SHOWN)}, too much for the clipboard. Download it instead.`,
};

/** All of the result's text, laid out as the view has it, or the reason why there is none to copy. */
export function copyOf(preview: Preview, view: ViewName): Copy {
  const { card, text, hex } = preview;
  if (view === 'hex') return hex?.digits === undefined ? TOO_MUCH : { text: hex.digits };
  const shown = textIn(preview, view) ?? text;
  if (shown) return shown.isCut ? TOO_MUCH : { text: shown.text };
  if (view === 'card' && card) return { text: card.text };
  return {
    refusal: 'This is binary data, which the clipboard would damage. Download it, or copy it as hex.',
  };
}

/** Whether Copy gives a layout or a description in this view, where Download gives the bytes themselves. */
export function isReshaped(preview: Preview, view: ViewName): boolean {
  const copy = copyOf(preview, view);
  return view !== 'hex' && 'text' in copy && copy.text !== preview.text?.text;
}

/** A value can be typed over in a view that gives its exact bytes back. */
export function isTypable({ form, text, editable, isMinified }: Preview, view: ViewName): boolean {
  if (editable) return view === 'editable';
  if (!form || !text || text.isCut || text.text.length > MOST_EDITED) return false;
  return view === 'text' || (view === 'json' && !!isMinified && form.charset === 'utf-8' && !form.hasBom);
}

/** The label of the first view in which a value can be typed over. */
export function typableViewOf(preview: Preview): string | undefined {
  return viewsOf(preview).find(([name]) => isTypable(preview, name))?.[1];
}

/** JSON or XML that has a layout of its own opens as text where it can be changed, since only that view keeps it. */
export function viewOf(preview: Preview, wanted: ViewName | undefined, isChangeable: boolean): ViewName {
  const views = viewsOf(preview).map(([name]) => name);
  const keepsLayout =
    isChangeable &&
    (views[0] === 'json' || (views[0] === 'outline' && !!preview.form)) &&
    /\n./.test(preview.text?.text ?? '');
  return views.find((name) => name === wanted) ?? (keepsLayout ? 'text' : views[0]);
}
