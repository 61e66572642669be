import { VIEW_NAMES, type ViewName } from '../../contents/types.js';
import type { Flags } from '../arguments.js';
import { wrongUsage } from '../failure.js';

export function viewNameOf({ view }: Flags): ViewName | undefined {
  const name = VIEW_NAMES.find((known) => known === view);
  if (name || view === undefined) return name;
  throw wrongUsage(`there is no view ${JSON.stringify(view)}`, `--view takes ${VIEW_NAMES.join(', ')}`);
}
