import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { counted, formatCount, formatSize, MIB } from '../../core/limits.js';
import { readAround, readStart } from '../browser/files.js';
import { MOST_EDITED, MOST_LISTED } from '../limits.js';
import { removeFile } from '../model/input-updates.js';
import { hasSeparateFiles } from '../model/job.js';
import { selectFile } from '../model/state.js';
import type { Problem, Selection } from '../protocol.js';
import { FileCard, FileStrip } from './file-card.js';
import { ImageView } from './media-view.js';
import type { PartProps } from './props.js';
import { type Row, Rows } from './rows.js';
import { StartView } from './start-view.js';

const MOST_PICTURED = 64 * MIB;

/** Lines on each side of a fault, and characters of each line. */
const REACH = 4;
const WIDTH = 120;

const LINE_END = /\r\n?|\n/;

const isPictured = ({ type, size }: File): boolean => type.startsWith('image/') && size <= MOST_PICTURED;

/** What `load` gives for the current `inputs`, once it has. */
function useLoaded<T>(load: () => Promise<T> | undefined, inputs: readonly unknown[]): T | undefined {
  const loading = useMemo(load, inputs);
  const [loaded, setLoaded] = useState<{ loading: Promise<T>; value: T }>();
  useLayoutEffect(() => {
    let isWanted = true;
    loading?.then((value) => isWanted && setLoaded({ loading, value }));
    return () => {
      isWanted = false;
    };
  }, [loading]);
  return loaded?.loading === loading ? loaded?.value : undefined;
}

function clipped(line: string): string {
  return line.length > WIDTH ? `${line.slice(0, WIDTH)}…` : line;
}

function Surroundings({ before, after, line }: { before: string; after: string; line: number }): JSX.Element {
  const above = before.split(LINE_END);
  const start = above.pop() ?? '';
  const [end, ...below] = after.split(LINE_END);
  const [faulty = '', ...rest] = end;
  // The outermost lines may have been read only in part.
  const shownAbove = above.slice(above.length === line - 1 ? 0 : 1).slice(-REACH);
  const lines = [
    ...shownAbove.map(clipped),
    <>
      {start.length > WIDTH ? `…${start.slice(-WIDTH)}` : start}
      <mark>{faulty}</mark>
      {clipped(rest.join(''))}
    </>,
    ...below.slice(0, REACH).map(clipped),
  ];
  return (
    <div class="start-frame">
      <ol class="surroundings" aria-label="The lines around the error">
        {lines.map((text, index) => (
          <li key={index}>
            <span>{formatCount(line - shownAbove.length + index)}</span>
            <code>{text}</code>
          </li>
        ))}
      </ol>
    </div>
  );
}

function HeldFile({ file, problem }: { file: File; problem?: Problem }): JSX.Element {
  const { offset, line = 1 } = problem ?? {};
  const start = useLoaded(() => readStart(file), [file]);
  const around = useLoaded(
    () => (offset === undefined ? undefined : readAround(file, offset)),
    [file, offset],
  );
  const name = file.name || (start ? 'Text' : 'Data');
  const card = <FileCard title={name} detail={formatSize(file.size)} />;
  if (start && file.size > MOST_EDITED) {
    return (
      <>
        <FileStrip name={name}>Over {formatSize(MOST_EDITED)}, so it cannot be edited here</FileStrip>
        {around ? <Surroundings {...around} line={line} /> : <StartView text={start} />}
      </>
    );
  }
  if (!isPictured(file)) return card;
  return (
    <>
      <FileStrip name={name} />
      <ImageView blob={file} alt="The input" fallback={card} />
    </>
  );
}

/** Input that is not in the editor: binary data, text that is too long for it, or several files. */
export function HeldInput({
  files,
  state,
  apply,
  conversion,
}: PartProps & { files: readonly File[] }): JSX.Element {
  if (state.isOpening) return <div class="card" />;
  if (files.length === 1)
    return <HeldFile file={files[0]} problem={conversion.isStale ? undefined : conversion.problem} />;

  const isChoice = hasSeparateFiles(state);
  const rows: Row<Selection>[] = files.slice(0, MOST_LISTED).map(({ name, size }, index) => ({
    id: index,
    label: name,
    size,
    thumbnail: isPictured(files[index]) ? files[index] : undefined,
    remove: () => apply(removeFile(files, index)),
  }));
  if (isChoice)
    rows.unshift({ id: 'all', label: `All ${counted(files.length, 'file')}`, glimpse: 'as a ZIP archive' });
  return (
    <div class="file-list">
      <Rows
        label="Files"
        rows={rows}
        selected={isChoice ? state.reading.file : undefined}
        onSelect={(id) => apply(selectFile(id))}
      />
      {files.length > MOST_LISTED && <p class="aside">The first {MOST_LISTED} are listed.</p>}
    </div>
  );
}
