import type { Conversion } from '../browser/use-conversion.js';
import type { Apply, State } from '../model/state.js';

/** What every large part of the page is given. */
export interface PartProps {
  readonly state: State;
  readonly apply: Apply;
  readonly conversion: Conversion;
}
