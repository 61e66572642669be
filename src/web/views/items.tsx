import type { JSX } from 'preact';
import { formatCount } from '../../core/limits.js';
import { selectItem } from '../model/state.js';
import { counted, LABELS } from '../model/wording.js';
import type { PartProps } from './props.js';
import { Rows } from './rows.js';

/** What the input was found to hold. The chosen item is the result. */
export function Items({ state, apply, conversion: { list } }: PartProps): JSX.Element | null {
  if (!list) return null;
  const listed = list.items.filter(({ key }) => key !== undefined).length;
  return (
    <div class="items">
      <h3>{counted(list.total, 'item')} inside</h3>
      <Rows
        label="Items"
        rows={list.items}
        selected={state.reading.item ?? list.selected}
        onSelect={(id) => apply(selectItem(id))}
      />
      {listed < list.total && (
        <p class="aside">
          The first {listed} of {formatCount(list.total)} are listed. “{LABELS.pick}”, under More options,
          takes any of them.
        </p>
      )}
    </div>
  );
}
