import { crc32, deflateSync } from 'node:zlib';
import { Zip, ZipDeflate, zipSync } from 'fflate';
import { bytesOf, seededBytes } from './coders.js';

// Small files of real formats, built here so that no outside file is needed.

const OFFICE = 'application/vnd.openxmlformats-officedocument';
const XML = '<?xml version="1.0" encoding="UTF-8"?>';
const STORED = { level: 0 };

function officeEntries(part, type, content) {
  const schemas = 'http://schemas.openxmlformats.org';
  return {
    '[Content_Types].xml': bytesOf(
      `${XML}<Types xmlns="${schemas}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Override PartName="/${part}" ContentType="${OFFICE}.${type}.main+xml"/></Types>`,
    ),
    '_rels/.rels': bytesOf(
      `${XML}<Relationships xmlns="${schemas}/package/2006/relationships"><Relationship Id="r1" Type="${schemas}/officeDocument/2006/relationships/officeDocument" Target="${part}"/></Relationships>`,
    ),
    [part]: bytesOf(XML + content.replace('NS', `xmlns="${schemas}/${type.split('.')[0]}/2006/main"`)),
  };
}

const wordEntries = () =>
  officeEntries(
    'word/document.xml',
    'wordprocessingml.document',
    '<document NS><body><p><r><t>Héllo</t></r></p></body></document>',
  );

export const docx = () => zipSync(wordEntries());
export const xlsx = () => zipSync(officeEntries('xl/workbook.xml', 'spreadsheetml.sheet', '<workbook NS/>'));
export const pptx = () =>
  zipSync(officeEntries('ppt/presentation.xml', 'presentationml.presentation', '<presentation NS/>'));

/** As some writers make it: streamed, with a large picture first and the content types last. */
export function streamedDocx() {
  const parts = [];
  const zip = new Zip((_, part) => parts.push(part));
  for (const [name, bytes] of Object.entries({
    ...wordEntries(),
    'word/media/image1.png': seededBytes(1_500_000),
  }).reverse()) {
    const entry = new ZipDeflate(name);
    zip.add(entry);
    entry.push(bytes, true);
  }
  zip.end();
  return new Uint8Array(Buffer.concat(parts));
}

export const epub = () =>
  zipSync({
    mimetype: [bytesOf('application/epub+zip'), STORED],
    'META-INF/container.xml': bytesOf(`${XML}<container/>`),
  });
export const zip = () => zipSync({ 'inner.docx': [docx(), STORED] });

export function ipynb() {
  const cell = {
    cell_type: 'code',
    execution_count: null,
    metadata: {},
    outputs: [],
    source: ['print("é")\n'],
  };
  return bytesOf(
    `${JSON.stringify({ cells: [cell], metadata: {}, nbformat: 4, nbformat_minor: 4 }, null, 1)}\n`,
  );
}

function pngChunk(type, data) {
  const chunk = Buffer.concat([Buffer.alloc(4), bytesOf(type), data, Buffer.alloc(4)]);
  chunk.writeUInt32BE(data.length);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

/** A grey square of noise. */
export function png(side = 16) {
  const header = Buffer.from([0, 0, side >> 8, side, 0, 0, side >> 8, side, 8, 0, 0, 0, 0]);
  const rows = seededBytes(side * (side + 1)).map((byte, at) => (at % (side + 1) ? byte : 0));
  const chunks = [
    pngChunk('IHDR', header),
    pngChunk('IDAT', deflateSync(rows)),
    pngChunk('IEND', Buffer.alloc(0)),
  ];
  return new Uint8Array(Buffer.concat([Buffer.from('89504e470d0a1a0a', 'hex'), ...chunks]));
}
