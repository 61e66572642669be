import type { ComponentChildren, JSX } from 'preact';
import { formatSize } from '../../core/limits.js';
import { hasSeparateFiles } from '../model/job.js';
import { selectFile, setInput } from '../model/state.js';
import { counted } from '../model/wording.js';
import type { Selection } from '../protocol.js';
import { Icon } from './icon.js';
import type { PartProps } from './props.js';
import { type Row, Rows } from './rows.js';

const MOST_LISTED = 200;
const GLIMPSE_LENGTH = 160;

export function FileCard(props: {
  title: string;
  detail: string;
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <div class="card">
      <span class="card-icon">
        <Icon name="file" />
      </span>
      <bdi class="card-title">{props.title}</bdi>
      <p>{props.detail}</p>
      {props.children}
    </div>
  );
}

/** Input that is not in the text area: files, or text too long for it. */
export function HeldInput({ state, apply }: PartProps): JSX.Element {
  const { input, reading } = state;
  if (typeof input === 'string') {
    return (
      <FileCard title="Pasted text" detail="It is too long to edit here, so it is held like a file.">
        <p class="glimpse">{input.slice(0, GLIMPSE_LENGTH)}…</p>
      </FileCard>
    );
  }
  if (input.length === 1) return <FileCard title={input[0].name} detail={formatSize(input[0].size)} />;

  const isChoice = hasSeparateFiles(state);
  const rows: Row<Selection>[] = input.slice(0, MOST_LISTED).map(({ name, size }, index) => ({
    id: index,
    label: name,
    size,
    remove: () => apply(setInput(input.toSpliced(index, 1))),
  }));
  if (isChoice)
    rows.push({ id: 'all', label: `All ${counted(input.length, 'file')}`, glimpse: 'as a ZIP archive' });
  return (
    <div class="file-list">
      <Rows
        label="Files"
        rows={rows}
        selected={isChoice ? reading.file : undefined}
        onSelect={(id) => apply(selectFile(id))}
      />
      {input.length > MOST_LISTED && <p class="aside">The first {MOST_LISTED} are listed.</p>}
    </div>
  );
}
