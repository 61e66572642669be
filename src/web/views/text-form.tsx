import type { JSX } from 'preact';
import type { LineEnd } from '../exact-text.js';
import type { Draft } from '../model/draft.js';
import { removeBom, switchLineEnds } from '../model/input-updates.js';
import type { Apply } from '../model/state.js';
import type { Measure } from '../protocol.js';
import { Button, Select } from './controls.js';

const LINE_ENDS = { LF: '\n', CRLF: '\r\n', CR: '\r', Mixed: 'mixed' } as const;

type Name = keyof typeof LINE_ENDS;

/** What the editor does not show of a text: its line ends, its BOM and its charset. */
export function TextForm({
  draft,
  measure,
  apply,
}: {
  draft: Draft;
  measure?: Measure;
  apply: Apply;
}): JSX.Element {
  const current = (Object.keys(LINE_ENDS) as Name[]).find((name) => LINE_ENDS[name] === measure?.lineEnd);
  return (
    <>
      {draft.charset !== 'utf-8' && <span>{draft.charset.toUpperCase()} with a BOM</span>}
      {draft.charset === 'utf-8' && draft.hasBom && (
        <span class="tag">
          BOM
          <Button icon="close" label="Remove the BOM" onClick={() => apply(removeBom(draft))} />
        </span>
      )}
      {current && (
        <Select
          label="Line ends"
          value={current}
          choices={[...new Set<Name>(['LF', 'CRLF', current])].map((name) => [name, name])}
          onChange={(name) => name === 'Mixed' || apply(switchLineEnds(draft, LINE_ENDS[name] as LineEnd))}
        />
      )}
    </>
  );
}
