import { asBase64 } from './shared/base64-content.js';
import { span } from './shared/text.js';
import { type Envelope, NO } from './types.js';

export const raw: Envelope<'raw'> = {
  name: 'raw',
  title: 'Plain Base64',
  summary: 'Base64 alone',
  writer: { fields: {}, fixed: {}, extension: 'b64' },
  reader: {
    // It reads whatever no other envelope claims.
    detect: () => NO,
    open(head, settings) {
      const value = span(head, head.contentStart, head.bytes.length);
      return { key: '1', content: asBase64(value, settings, { isPartial: !head.isWhole }) };
    },
  },
};
