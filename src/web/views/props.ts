import type { Conversion } from '../browser/use-conversion.js';
import type { Apply, State } from '../model/state.js';

/** What every large part of the page is given. */
export interface PartProps {
  readonly state: State;
  readonly apply: Apply;
  readonly conversion: Conversion;
  /** Unfolds More options, and moves the focus to the control with this label. */
  showControl(label: string): void;
  /** Unlike `apply`, it does not end a change, so that a token which is being edited is signed again. */
  onKey(key: string): void;
}
