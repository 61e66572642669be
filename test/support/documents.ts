import { spawnSync } from 'node:child_process';
import PostalMime from 'postal-mime';
import { parse } from 'yaml';
import type { Random } from '../../fuzz/random.js';

/** A document around one value. `read` gives that value's digits without Sextet. */
export interface Sample {
  readonly key?: string;
  readonly before: string;
  readonly after: string;
  spell(data: Buffer): string;
  read(document: string): string | Promise<string>;
}

const NEIGHBOUR = Buffer.from('a neighbour that must stay').toString('base64');

const plain = (data: Buffer): string => data.toString('base64');

function wrapped(width: number, joint: string): Sample['spell'] {
  return (data) => (plain(data).match(new RegExp(`.{1,${width}}`, 'g')) ?? []).join(joint);
}

/** For a format that has no parser here: the text between two marks, less what `syntax` matches. */
function between(sample: Omit<Sample, 'read'>, syntax: RegExp): Sample {
  return {
    ...sample,
    read: (text) => text.slice(sample.before.length, -sample.after.length).replace(syntax, ''),
  };
}

async function readMail(text: string): Promise<string> {
  const { attachments, html = '' } = await PostalMime.parse(text);
  return /base64,([^"]*)"/.exec(html)?.[1] ?? plain(Buffer.from(attachments[0].content as ArrayBuffer));
}

/** Every format and spelling that a value can be set in. `eol` is the line ending. */
export const DOCUMENTS: Readonly<Record<string, (random: Random, eol: string, width: number) => Sample>> = {
  plain: (_, eol, width) => between({ before: '', after: eol, spell: wrapped(width, eol) }, /\s/g),
  JSON: (random, eol, width) => ({
    key: '/a/v',
    before: `{"é": 1.10,${eol} "a": {"v": "`,
    after: `"}, "w": "${NEIGHBOUR}"}${eol}`,
    spell: random.pick([
      plain,
      wrapped(width, '\\n'),
      wrapped(width, '\\r\\n'),
      (data) => data.toString('base64url'),
      (data) => plain(data).replaceAll('/', '\\/'),
      (data) => plain(data).replaceAll('+', '\\u002B').replaceAll('=', '\\u003d'),
    ]),
    read: (text) => JSON.parse(text).a.v,
  }),
  'a JSON array of lines': (random, eol, width) => {
    const ending = random.pick(['', '\\n']);
    return {
      key: '/data',
      before: `{"encoding": "base64", "data": [${eol}  "`,
      after: `${ending}"${eol}]}`,
      spell: wrapped(width, `${ending}",${eol}  "`),
      read: (text) => JSON.parse(text).data.join(''),
    };
  },
  'a Secret': (random, eol, width) => {
    const [open, close, spell] = random.pick<[string, string, Sample['spell']]>([
      ['', ' # note', plain],
      ['"', '"', plain],
      ["'", "'", plain],
      [`|${eol}    `, '', wrapped(width, `${eol}    `)],
      [`>-${eol}     `, '', wrapped(width, `${eol}     `)],
      ['"', '"', wrapped(width, `\\${eol}    `)],
    ]);
    return {
      key: 'v',
      before: `kind: Secret${eol}data:${eol}  v: ${open}`,
      after: `${close}${eol}  w: ${NEIGHBOUR}${eol}`,
      spell,
      read: (text) => parse(text, { version: random.pick(['1.1', '1.2'] as const) }).data.v,
    };
  },
  YAML: (random, eol, width) => ({
    key: '/a/0',
    ...random.pick([
      { before: `n: 1${eol}a: [`, after: `, ${NEIGHBOUR}]${eol}`, spell: plain },
      { before: `n: 1${eol}a:${eol}- `, after: `${eol}- ${NEIGHBOUR}`, spell: plain },
      { before: `n: 1${eol}a:${eol}- |${eol}  `, after: `${eol}b: c`, spell: wrapped(width, `${eol}  `) },
    ]),
    read: (text) => parse(text).a[0],
  }),
  mail: (_, eol, width) => ({
    key: 'a.bin',
    before: ['From: a@b.example', 'Content-Type: multipart/mixed; boundary=b', '', '--b', '', 'Hello', '--b']
      .concat('Content-Type: application/zip; name=a.bin', 'Content-Transfer-Encoding: base64', '', '')
      .join(eol),
    after: `${eol}--b--${eol}`,
    spell: wrapped(width, eol),
    read: readMail,
  }),
  'quoted-printable mail': (_, eol) => ({
    before: [
      'From: a@b.example',
      'Content-Type: text/html',
      'Content-Transfer-Encoding: quoted-printable',
      '',
    ]
      .concat('<img src=3D"data:a/b;base64,')
      .join(eol),
    after: `">${eol}`,
    spell: (data) => wrapped(40, `=${eol}`)(data).replace(/=(?![\r\n])/g, '=3D'),
    read: readMail,
  }),
  'a shell script': (random) => {
    const quote = random.pick(['', '"', "'"]);
    return {
      key: 'THE_KEY',
      before: `# settings\n${random.pick(['', 'export '])}THE_KEY=${quote}`,
      after: `${quote} # note\nOTHER=${NEIGHBOUR}\n`,
      spell: plain,
      read: (text) => String(spawnSync('sh', { input: `${text}printf %s "$THE_KEY"` }).stdout),
    };
  },
  'a URL': (random) => ({
    key: 'v',
    before: 'https://a.example/p?a=1&v=',
    after: random.pick(['&z=2', '#top']),
    spell: random.pick([(data) => encodeURIComponent(plain(data)), (data) => data.toString('base64url')]),
    read: (text) => new URL(text).searchParams.get('v') ?? '!',
  }),
  'a data URI': (random, eol) => {
    const [open, close] = random.pick([
      ['<p><img src="', '"></p>'],
      ['a { background: url(', ') }'],
      ['![logo](', ')'],
    ]);
    return between({ before: `${open}data:a/b;base64,`, after: close + eol, spell: plain }, /$^/g);
  },
  PEM: (random, eol, width) => {
    const joint = eol + random.pick(['', '  ', '# ', '> ']);
    const [before, after] = [`Key:${joint}-----BEGIN A-----${joint}`, `${joint}-----END A-----${eol}`];
    return between({ before, after, spell: wrapped(width, joint) }, /[\s#>]/g);
  },
  XML: (random, eol, width) => {
    const spell = wrapped(width, random.pick([`${eol}\t`, '&#13;\n', '&#xA;']));
    const [before, after] = ['<r><v encoding="base64">', `</v><w>${NEIGHBOUR}</w></r>`];
    return between({ key: '/r/v', before, after, spell }, /\s|&#\w+;/g);
  },
  LDIF: (_, eol, width) => {
    const [before, after] = [`dn: cn=a${eol}photo:: `, `${eol}sn: b${eol}`];
    return between({ key: 'photo', before, after, spell: wrapped(width, `${eol} `) }, /\r?\n /g);
  },
  JavaScript: (random, eol, width) => {
    const quote = random.pick(['"', "'"]);
    return {
      key: 'blob',
      before: `const blob =${eol}  ${quote}`,
      after: `${quote};${eol}`,
      spell: wrapped(width, random.pick([`${quote} +${eol}  ${quote}`, `${quote}${eol}  + ${quote}`])),
      read: (text) => new Function(`${text} return blob;`)(),
    };
  },
  'a log': (_, eol) => {
    const [before, after] = [`12:00 up${eol}12:01 got body=`, ` in 3 ms${eol}12:02 sent ${NEIGHBOUR}${eol}`];
    return between({ key: 'body', before, after, spell: plain }, /$^/g);
  },
};

export function sampleOf(name: string, random: Random): Sample {
  return DOCUMENTS[name](random, random.pick(['\n', '\r\n']), random.pick([40, 60, 64, 76]));
}

/** Long enough to show its spelling, and plainly Base64. */
export function oldValueOf(random: Random): Buffer {
  return Buffer.from('Is the gate shut??? Ask >>> the keeper. '.repeat(5).slice(0, 160 + random.below(10)));
}

/** Text, random bytes, or bytes whose Base64 reads as something else. */
export function newValueOf(random: Random): Buffer {
  const length = random.below(random.pick([8, 60, 400]));
  if (random.oneIn(8))
    return Buffer.from(random.pick(['1234', 'true', 'null', '+1e5', '0x10', '////', '']), 'base64');
  return random.oneIn(2)
    ? random.bytes(length)
    : Buffer.from('Row back before dark? '.repeat(20).slice(0, length));
}
