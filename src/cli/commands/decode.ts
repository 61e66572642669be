import type { CodecName } from '../../codecs/list.js';
import { counted } from '../../core/limits.js';
import { soleItem } from '../../jobs/decode/decode-job.js';
import type { ItemReport, ItemSettings, OpenSettings } from '../../jobs/decode/types.js';
import { counting } from '../../jobs/feed.js';
import { type Flags, maxSizeOf } from '../arguments.js';
import type { Job } from '../runner.js';
import { engine, ratio } from '../stats.js';
import { openerFor } from './opener.js';
import { viewNameOf } from './view.js';

/** Keeps only the numbers: the statistics of all items are held to the end, and a report holds a MiB. */
function statsOf({ outputBytes, base64 }: ItemReport, inputBytes: number): () => string {
  const sizes = `${counted(inputBytes, 'byte')} in, ${counted(outputBytes, 'byte')} out`;
  const padding = base64 ? `, padding ${base64.padding}` : '';
  return () => `${sizes}, ${ratio(outputBytes, inputBytes)}${padding}; ${engine()}`;
}

export function createJob(flags: Flags): Job {
  const { from, strict, pick, lines, charset, pretty, digits } = flags;
  const maxSize = maxSizeOf(flags);
  const settings: OpenSettings = {
    ...{ from, strict, pick, lines, maxSize, digits },
    alphabet: flags.url && 'base64url',
    codec: flags.codec as CodecName | undefined,
    upperCase: flags.base16,
    ignoreGarbage: flags['ignore-garbage'],
  };
  const view = viewNameOf(flags);
  const open = openerFor(flags);
  return {
    async resultsOf([given], toFolder, note) {
      const inflater = flags.deep && (await import('../node-inflater.js')).NODE_INFLATER;
      const itemSettings: ItemSettings = {
        peel: flags.deep ? Infinity : 0,
        charset,
        pretty,
        view,
        maxSize,
        inflater,
      };
      const source = counting(given);
      const all = await open(source, settings, note);
      // A view is of one value, and not of a document with its values put back.
      const opened = view ? { ...all, document: undefined } : all;
      return (toFolder ? opened.items : [soleItem(opened, itemSettings)]).map((item) => async (output) => {
        const report = await item.write(output, itemSettings);
        return {
          stats: statsOf(report, source.bytesRead),
          fileName: async () => (await report.identify()).fileName,
        };
      });
    },
  };
}
