import type { JSX } from 'preact';
import { useId } from 'preact/hooks';
import { formatSize } from '../../core/limits.js';
import { Button } from './controls.js';
import { Thumbnail } from './media-view.js';

export interface Row<Id> {
  readonly id: Id;
  readonly label: string;
  readonly glimpse?: string;
  readonly size?: number;
  readonly isFaulty?: boolean;
  readonly thumbnail?: Blob;
  remove?(): void;
}

interface RowsProps<Id> {
  readonly label: string;
  readonly rows: readonly Row<Id>[];
  /** Absent when there is nothing to choose. */
  readonly selected?: Id;
  onSelect?(id: Id): void;
  /** Enter has been pressed on the chosen row. */
  onEnter?(): void;
}

/** A list of files or items, of which one may be chosen. */
export function Rows<Id extends string | number>({
  label,
  rows,
  selected,
  onSelect,
  onEnter,
}: RowsProps<Id>): JSX.Element {
  const group = useId();
  return (
    <ul class="rows" aria-label={label}>
      {rows.map((row) => {
        const cells = (
          <>
            <span class="row-label" title={row.label}>
              <bdi>{row.label}</bdi>
            </span>
            {row.thumbnail && <Thumbnail blob={row.thumbnail} />}
            <bdi class={row.isFaulty ? 'row-glimpse faulty' : 'row-glimpse'}>{row.glimpse}</bdi>
            <span class="row-size">{row.size !== undefined && formatSize(row.size)}</span>
          </>
        );
        return (
          <li key={row.id}>
            {selected === undefined ? (
              <div class="row">{cells}</div>
            ) : (
              <label class="row">
                <input
                  type="radio"
                  name={group}
                  checked={row.id === selected}
                  onChange={() => onSelect?.(row.id)}
                  onKeyDown={(event) => {
                    if (event.key !== 'Enter' || !onEnter) return;
                    // Otherwise the key would reach the editor that takes the focus.
                    event.preventDefault();
                    onEnter();
                  }}
                />
                {cells}
              </label>
            )}
            {row.remove && <Button icon="close" label={`Remove ${row.label}`} onClick={row.remove} />}
          </li>
        );
      })}
    </ul>
  );
}
