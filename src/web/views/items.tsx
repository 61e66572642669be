import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { counted } from '../../core/limits.js';
import { capitalised, LABELS } from '../model/wording.js';
import type { ItemId, ItemList } from '../protocol.js';
import { Button } from './controls.js';
import { Notice } from './notices.js';
import { type Row, Rows } from './rows.js';

/** With so many values, the row that takes them all is out of sight. */
const MANY = 4;

const MOST_MATCHES = 3;

function rowsOf({ values, documentTitle, hasMore }: ItemList): Row<ItemId>[] {
  const rows = values.map((value): Row<ItemId> => ({ ...value, id: `key ${value.key}` }));
  if (documentTitle)
    rows.unshift({ id: 'document', label: documentTitle, glimpse: 'as one decoded document' });
  if (values.length > 1)
    rows.push({
      id: 'all',
      label: `All ${hasMore ? 'values' : counted(values.length, 'value')}`,
      glimpse: 'as files in a ZIP archive',
    });
  return rows;
}

interface ItemsProps {
  readonly list: ItemList;
  readonly selected?: ItemId;
  onSelect(id: ItemId): void;
  /** Moves the focus to the chosen value's editor. */
  onEnter(): void;
}

/** What the input was found to hold. The chosen value is the result. */
export function Items(props: ItemsProps): JSX.Element | null {
  const { list, selected, onSelect, onEnter } = props;
  const { values, hasMore } = list;
  const box = useRef<HTMLDivElement>(null);
  const latest = useRef(props);
  latest.current = props;
  // Hundreds of rows are not drawn again at each key that is typed.
  const rows = useMemo(
    () => (
      <Rows
        label="Values"
        rows={rowsOf(list)}
        selected={selected}
        onSelect={(id) => latest.current.onSelect(id)}
        onEnter={() => latest.current.onEnter()}
      />
    ),
    [list, selected],
  );
  useLayoutEffect(() => {
    // `scrollIntoView` would move the page too.
    const row = box.current?.querySelector(':checked')?.closest('li');
    const scroller = row?.parentElement;
    if (!row || !scroller) return;
    const lowest = row.offsetTop + row.offsetHeight - scroller.clientHeight;
    scroller.scrollTop = Math.min(row.offsetTop, Math.max(lowest, scroller.scrollTop));
  }, [selected]);

  if (values.length === 1 && !list.documentTitle && selected) return null;
  const isChangeable = values.some(({ place }) => place);
  return (
    <div ref={box} class="items">
      <div class="items-head">
        <h3>
          <strong>
            {hasMore ? `The first ${values.length} values` : `${counted(values.length, 'value')} inside`}
          </strong>
          Choose one to read {isChangeable && 'or change '}it
        </h3>
        {values.length >= MANY && (
          <Button icon="download" onClick={() => onSelect('all')}>
            Take all
          </Button>
        )}
      </div>
      {rows}
      <button type="button" class="button skip" onClick={onEnter}>
        Go to the chosen value <kbd>Enter</kbd>
      </button>
      {list.keySummary && <Notice tone="plain" text={`This input is a JWK: ${list.keySummary}`} />}
      {list.keyMatches.slice(0, MOST_MATCHES).map(({ summary, belongs }) => (
        <Notice key={summary} tone={belongs === false ? 'caution' : 'plain'} text={capitalised(summary)} />
      ))}
      {hasMore && <p class="aside">“{LABELS.pick}”, under More options, takes any of the others.</p>}
    </div>
  );
}
