import { soleItem } from '../../jobs/decode/decode-job.js';
import type { ItemSettings, OpenSettings } from '../../jobs/decode/types.js';
import { counting } from '../../jobs/feed.js';
import { type Flags, maxSizeOf } from '../arguments.js';
import type { Job } from '../runner.js';
import { counted, engine, ratio } from '../stats.js';
import { openerFor } from './opener.js';

export function createJob(flags: Flags): Job {
  const { from, strict, pick, lines, charset, pretty } = flags;
  const maxSize = maxSizeOf(flags);
  const settings: OpenSettings = { from, strict, pick, lines, maxSize, alphabet: flags.url && 'base64url' };
  const itemSettings: ItemSettings = { peel: flags.deep ? Infinity : 0, charset, pretty, maxSize };
  const open = openerFor(flags);
  return {
    async resultsOf([given], toFolder, note) {
      const source = counting(given);
      const opened = await open(source, settings, note);
      return (toFolder ? opened.items : [soleItem(opened, itemSettings)]).map((item) => async (output) => {
        const report = await item.write(output, itemSettings);
        const sizes = `${counted(source.bytesRead, 'byte')} in, ${counted(report.outputBytes, 'byte')} out`;
        const padding = report.base64 ? `, padding ${report.base64.padding}` : '';
        return {
          stats: () => `${sizes}, ${ratio(report.outputBytes, source.bytesRead)}${padding}; ${engine()}`,
          fileName: async () => (await report.identify()).fileName,
        };
      });
    },
  };
}
