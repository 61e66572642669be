import { formatSize } from '../../core/limits.js';
import { MOST_EDITED } from '../limits.js';
import type { Findings, Preview } from '../protocol.js';
import { typableViewOf } from './preview.js';
import type { State } from './state.js';
import { targetOf } from './value-change.js';

const SWAP = 'Press Swap to edit it and encode it again.';

function whyNotTypable(preview: Preview): string {
  const other = typableViewOf(preview);
  if (other) return `This view is only for reading. Choose “${other}” to edit.`;
  if (!preview.text) return 'This is binary data. “Use a file” replaces it.';
  if (!preview.form)
    return 'This text is not Unicode, so typing could change its other bytes. “Use a file” replaces it.';
  return `This text is over ${formatSize(MOST_EDITED)}. “Use a file” replaces it.`;
}

/** What to tell a user who types into a result that cannot be edited. */
export function whyReadOnly(state: State, findings: Findings, preview: Preview): string {
  const { list, result, problem } = findings;
  if (problem) return 'This is only the start of a value, so it cannot be edited. Mend the input instead.';
  if (state.settings.mode !== 'decode') return 'This is made from the input. Edit the input, and it follows.';
  if (!result) return 'This is still being decoded.';
  if (state.change || targetOf(state, findings)) return whyNotTypable(preview);
  if (state.reading.peel > 0 && result.nextLayer)
    return `Layers go back on only when all are off. Press “Peel ${result.nextLayer}” to edit this.`;
  if (list?.selected === 'document')
    return 'This document cannot be edited whole. Choose one of its values in the list.';
  const value = list?.values.find(({ key }) => list.selected === `key ${key}`);
  if (value?.isSigned)
    return result.token
      ? 'This part of a token cannot be edited. Edit its header or claims, and it is signed again.'
      : 'A signature covers this value. Choose the whole token in the list, to change it and sign it again.';
  return list
    ? `This value cannot be changed where it lives. ${SWAP}`
    : `This is all that the input says. ${SWAP}`;
}
