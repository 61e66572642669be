import { expect, test } from 'vitest';
import { captionsIn } from '../../src/formats/captions.js';

function captionOf(text, key = '1', isImage = true) {
  const start = text.indexOf('DIGITS');
  return captionsIn(text)({ key, isImage, start, end: start + 'DIGITS'.length });
}

const URI = 'data:image/png;base64,DIGITS';
const HAR = '\ufeff{"log":{"entries":[{"request":{"url":"https://a.test/f.woff"},"response":{}}]}}';

test.each([
  [HAR, '/log/entries/0/response/content/text', 'https://a.test/f.woff'],
  ['{"a/b":[{"name":"Logo","data":"DIGITS"}]}', '/a~1b/0/data', 'Logo'],
  [`{"url":"${URI}","name":7}`, '/url', undefined],
  ['{"name":"Logo","data":"DIGITS"', '/data', undefined],
  ['{}', '/cells/2/attachments/plot.png/image~1png', 'plot.png'],
  [`<img alt="Before" src="${URI}">`, '1', 'Before'],
  [`<img src="${URI}" title='After'>`, '1', 'After'],
  [`<img alt="Other"><img src="${URI}"><img alt="Other">`, '1', undefined],
  [`See ![The plan](${URI}).`, '1', 'The plan'],
  [`a { color: red }\n.logo {\n  background: url("${URI}");\n}`, '1', '.logo'],
  [`<img alt="${'x'.repeat(400)}" src="${URI}">`, '1', `${'x'.repeat(300)}…`],
])('%s at %s', (text, key, caption) => expect(captionOf(text, key)).toBe(caption));

test("only a HAR's bodies have a caption without being images", () => {
  expect(captionOf(HAR, '/log/entries/0/response/content/text', false)).toBe('https://a.test/f.woff');
  expect(captionOf('{"name":"Ada","password":"DIGITS"}', '/password', false)).toBeUndefined();
});
