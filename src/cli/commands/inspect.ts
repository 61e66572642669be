import { constants, deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Sink } from '../../core/coder.js';
import { type InspectSettings, inspectEach } from '../../jobs/inspect/inspect-job.js';
import type { Source } from '../../jobs/types.js';
import { type Flags, maxSizeOf } from '../arguments.js';
import { Batches } from '../inspection/batches.js';
import { MOST_IN_FULL, Report } from '../inspection/report.js';
import { allowsColour } from '../io/colour.js';
import { isTerminal, STDOUT, writeAll } from '../io/descriptor.js';
import { printableJson } from '../io/printable.js';
import type { Job } from '../runner.js';
import { openerFor } from './opener.js';
import { viewNameOf } from './view.js';

/** Output that waits for its job to succeed. It is held compressed, as a report can be many times its input's size. */
class HeldOutput {
  readonly #packed: Uint8Array[] = [];

  readonly add: Sink = (chunk) => {
    // A copy, because zlib's result keeps a far larger buffer alive.
    this.#packed.push(new Uint8Array(deflateRawSync(chunk, { level: constants.Z_BEST_SPEED })));
  };

  release(write: Sink): void {
    for (const packed of this.#packed) write(inflateRawSync(packed));
  }
}

export function createJob(flags: Flags): Job {
  const { from, pick } = flags;
  const settings: InspectSettings = {
    from,
    pick,
    maxSize: maxSizeOf(flags),
    view: viewNameOf(flags),
  };
  const open = openerFor(flags);

  /** Nothing is written before the end, since a late fault would leave half a document. */
  async function writeJson(source: Source, write: Sink): Promise<void> {
    const held = new HeldOutput();
    const text = new Batches(held.add);
    const json = (value: object): string => printableJson(JSON.stringify(value, null, 2));
    let isFirst = true;
    const findings = await inspectEach(
      source,
      settings,
      (item, { envelope, input }) => {
        const before = isFirst ? `${json({ envelope, input }).slice(0, -'\n}'.length)},\n  "items": [` : ',';
        isFirst = false;
        text.add(before + json([[item]]).slice('[\n  ['.length, -'\n  ]\n]'.length));
      },
      open,
    );
    text.add(`\n  ],${json({ ...findings, envelope: undefined, input: undefined }).slice(1)}\n`);
    text.flush();
    held.release(write);
  }

  return {
    resultsOf: async ([source]) => [
      async (output) => {
        // The usual way to a terminal would escape the colours. A report has already escaped all else.
        const hasColour = flags.output === undefined && isTerminal(STDOUT) && allowsColour();
        if (flags.json) await writeJson(source, output.write);
        else {
          const report = new Report(hasColour);
          const findings = await inspectEach(
            source,
            { ...settings, mostInFull: MOST_IN_FULL },
            report.add,
            open,
          );
          report.finish(findings, hasColour ? (chunk) => writeAll(STDOUT, chunk) : output.write);
        }
        return { fileName: () => 'inspection.txt' };
      },
    ],
  };
}
