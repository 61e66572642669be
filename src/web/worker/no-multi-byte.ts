import { OptionError } from '../../core/options.js';

/** The build puts this in place of the Chinese, Japanese and Korean encoders, whose tables take 85 KB gzipped. */
export function createMultibyteEncoder(name: string): never {
  throw new OptionError('toCharset', `this page cannot write ${name}`, 'the sextet command can');
}
