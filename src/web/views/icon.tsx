import type { JSX } from 'preact';

/** Strokes on a grid of 20. */
const PATHS = {
  alert: 'M10 2.5a7.5 7.5 0 1 0 0 15 7.5 7.5 0 0 0 0-15ZM10 6.5v4M10 13.5h0',
  backwards: 'M16 10H4m4-4-4 4 4 4',
  check: 'm4.5 10.5 3.5 3.5 7.5-8',
  clock: 'M10 2.5a7.5 7.5 0 1 0 0 15 7.5 7.5 0 0 0 0-15ZM10 6v4l2.5 2',
  close: 'm5.5 5.5 9 9m0-9-9 9',
  copy: 'M9 7h6a2 2 0 0 1 2 2v6a2 2 0 0 1-2 2H9a2 2 0 0 1-2-2V9a2 2 0 0 1 2-2ZM13 4a2 2 0 0 0-2-1H5a2 2 0 0 0-2 2v6a2 2 0 0 0 1 2',
  down: 'm6 8 4 4 4-4',
  download: 'M10 3v10M6 9l4 4 4-4M4 17h12',
  file: 'M11.5 2.5H6A1.5 1.5 0 0 0 4.5 4v12A1.5 1.5 0 0 0 6 17.5h8a1.5 1.5 0 0 0 1.5-1.5V6.5Zm0 0v4h4',
  forwards: 'M4 10h12m-4-4 4 4-4 4',
  info: 'M10 2.5a7.5 7.5 0 1 0 0 15 7.5 7.5 0 0 0 0-15ZM10 13.5v-4M10 6.5h0',
  layers: 'm10 3 7.5 4.5L10 12 2.5 7.5ZM2.5 12.5 10 17l7.5-4.5',
  left: 'm12 6-4 4 4 4',
  lock: 'M6 9h8a1.5 1.5 0 0 1 1.5 1.5v5A1.5 1.5 0 0 1 14 17H6a1.5 1.5 0 0 1-1.5-1.5v-5A1.5 1.5 0 0 1 6 9Zm1 0V6a3 3 0 0 1 6 0v3',
  right: 'm8 6 4 4-4 4',
  search: 'M9 3.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11Zm4 9.5 4 4',
  undo: 'M7.5 4 4 7.5 7.5 11M4 7.5h8a4.25 4.25 0 0 1 0 8.5H8',
  open: 'M11.5 3.5h5v5m0-5L9.5 10.5M8 4.5H5A1.5 1.5 0 0 0 3.5 6v9A1.5 1.5 0 0 0 5 16.5h9a1.5 1.5 0 0 0 1.5-1.5v-3',
  pencil: 'm3.5 16.5.8-3.7 9-9a2 2 0 0 1 2.9 2.9l-9 9Zm8.5-11.4 2.9 2.9',
  swap: 'M4 7h12l-3-3M16 13H4l3 3',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg class="icon" viewBox="0 0 20 20" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
