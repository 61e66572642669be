import { OptionError } from '../../core/options.js';
import { quoted } from '../../core/wording.js';
import { nextIndex } from '../../text/byte-string.js';
import { loadTextScanner } from '../text/text.js';
import { CONTAINS, type Format, MARKED, NO, type Writer } from '../types.js';

/** Proxies pass on client certificates percent-encoded, so `%20` counts too, except in a URL parameter's name. */
const BEGIN_MARK = /----[- ]BEGIN(?: |%20(?![^=]{0,4096}=[\w&-]))/g;

/** RFC 7468 §3: printable ASCII, with single spaces or hyphens inside. */
const LABEL = /^[!-,.-~](?:[- ]?[!-,.-~])*$/;

export const pemWriter: Writer = {
  fields: { name: { label: 'Label', example: 'CERTIFICATE', isRequired: true } },
  fixed: { alphabet: 'base64', padding: true, wrap: 64 },
  extension: 'pem',
  check({ name = '' }) {
    if (name.length <= 127 && LABEL.test(name)) return;
    const hint = 'a label is printable ASCII with single spaces or hyphens inside, such as "PRIVATE KEY"';
    throw new OptionError('name', `the name ${quoted(name)} is not a PEM label`, hint);
  },
  frame: (_, { name, lineEnding }) => ({
    before: `-----BEGIN ${name}-----${lineEnding}`,
    after: `-----END ${name}-----${lineEnding}`,
  }),
};

export const pem: Format<'pem'> = {
  name: 'pem',
  title: 'PEM',
  summary: '-----BEGIN LABEL----- (RFC 7468); --name is the label',
  writer: pemWriter,
  reader: {
    offer: {
      itemRank: 1,
      nothing: [
        'there is no PEM block here',
        'a block starts with a line such as -----BEGIN CERTIFICATE-----',
      ],
    },
    manner: { atPause: 'goes-on', stops: 'only' },
    detect({ text, start }) {
      const at = nextIndex(BEGIN_MARK, text, 0);
      if (at === text.length) return NO;
      // At the start of a line it outranks a preamble that looks like something else: `subject=CN = a`.
      return at === start || /[\r\n][ \t]*$/.test(text.slice(Math.max(0, at - 64), at)) ? MARKED : CONTAINS;
    },
    load: loadTextScanner,
  },
};
