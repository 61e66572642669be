import type { Random } from './random.js';

// Seeded values, and the everyday things that happen to their Base64 on its way to being pasted.

const WORDS = (
  'the parcel left depot on Monday and reached island two days late order was shipped to Tromsø with a gift ' +
  'card user admin id 4471 password is not set please try again after 10:30 naïve café 東京 price €12.50 ok? yes!'
).split(' ');

function sentence(random: Random, length: number): string {
  let text = random.pick(WORDS);
  while (text.length < length) text += ` ${random.pick(WORDS)}`;
  return text;
}

export const VALUES: Readonly<Record<string, (random: Random) => Buffer>> = {
  key: (random) => random.bytes(24 + random.below(41)),
  binary: (random) => random.bytes(100 + random.below(700)),
  text: (random) =>
    Buffer.from(
      random.oneIn(3)
        ? JSON.stringify({ id: random.below(10_000), note: sentence(random, random.below(120)) })
        : sentence(random, 20 + random.below(300)),
    ),
};

export function linesOf(base64: string, width: number): string[] {
  return base64.match(new RegExp(`.{1,${width}}`, 'g')) ?? [''];
}

const wrapped = (base64: string, random: Random): string[] => linesOf(base64, random.pick([64, 76]));
const urlSafe = (base64: string): string =>
  base64.replaceAll('+', '-').replaceAll('/', '_').replace(/=+$/, '');
const hex = (random: Random, length: number): string => random.bytes(length).toString('hex');
const word = (random: Random): string =>
  random.pick(['INFO', 'DEBUG', 'token', 'key', 'payload', 'Secret', 'got', 'value', 'is', 'received']);
const label = (random: Random): string =>
  random.pick(['password', 'token', 'client_secret', 'sig', 'blob', 'apiKey']);

function folded(line: string, width: number, ending: string): string {
  return [line.slice(0, width), ...(line.length > width ? linesOf(line.slice(width), width - 1) : [])].join(
    `${ending} `,
  );
}

export type Transport = (base64: string, random: Random) => string;

/** Each leaves all of the value there, in other text that holds no second one. */
export const CONTEXTS: Readonly<Record<string, Transport>> = {
  'key: value': (base64, random) => `${random.pick(['', '  '])}${label(random)}: ${base64}\n`,
  'Label: value': (base64, random) => `${random.pick(['Token', 'X-Api-Key', 'Shared secret'])}: ${base64}`,
  'a JSON fragment': (base64, random) => `"${label(random)}": "${base64}"${random.pick([',', '', '}'])}`,
  'a JSON document': (base64, random) =>
    JSON.stringify({ id: 7, user: 'ada', [label(random)]: base64 }, null, random.below(3)),
  'a YAML list': (base64) => `- ${base64}\n`,
  'a YAML block': (base64, random) =>
    `name: dev\nspec:\n  blob: ${random.pick(['|', '>-', '!!binary |'])}\n    ${wrapped(base64, random).join('\n    ')}\n  mode: fast\n`,
  'XML text': (base64, random) =>
    `<doc><item kind="a">${wrapped(base64, random).join(random.pick(['', '\n', '&#xA;', '&#13;\n', '\n    ']))}</item></doc>`,
  'an XML attribute': (base64) => `<add key="Shared" value="${base64}" />`,
  'a cookie': (base64, random) =>
    `Cookie: lang=en; state=${random.oneIn(2) ? base64 : encodeURIComponent(base64)}; theme=dark`,
  'a Rails cookie': (base64, random) =>
    `${random.oneIn(2) ? base64 : encodeURIComponent(base64)}--${hex(random, random.pick([20, 32]))}`,
  'a Flask cookie': (base64, random) => `${urlSafe(base64)}.ZxY1aQ.${random.bytes(20).toString('base64url')}`,
  "a URL's path": (base64, random) =>
    `https://app.test/${random.pick(['share', 'v2/files', 'verify'])}/${urlSafe(base64)}`,
  "a URL's fragment": (base64, random) =>
    `https://app.test/view#${random.oneIn(2) ? base64 : urlSafe(base64)}`,
  "a URL's query": (base64) => `https://app.test/cb?lang=en&state=${encodeURIComponent(base64)}`,
  'a word before': (base64, random) => `${word(random)} ${base64}`,
  'a log line': (base64, random) =>
    `2026-03-01T10:00:02Z INFO [worker-3] got ${random.pick(['', 'body='])}${base64} in 12ms trace=${hex(random, 8)}\n`,
  'a shell line': (base64, random) =>
    random.pick([
      `echo ${base64} | base64 -d`,
      `$ echo '${base64}' | base64 --decode`,
      `docker run -e KEY=${base64} app`,
    ]),
  'a variable': (base64, random) =>
    `HOST=db\nSECRET_KEY=${random.oneIn(2) ? base64 : wrapped(base64, random).join('\n')}\n${random.pick(['API=', 'DEBUG=', 'PORT=80'])}\n`,
  'an SSH key line': (base64) => `ssh-ed25519 ${base64} dev@laptop\n`,
  'an RFC 4716 block': (base64) =>
    `---- BEGIN SSH2 PUBLIC KEY ----\nComment: "a \\\nkey"\n${linesOf(base64, 70).join('\n')}\n---- END SSH2 PUBLIC KEY ----\n`,
  'a flattened PEM block': (base64) =>
    `-----BEGIN A----- Proc-Type: 4,ENCRYPTED DEK-Info: AES-128-CBC,00FF ${linesOf(base64, 64).join(' ')} -----END A-----`,
  'a prefix': (base64, random) => random.pick(['sha256-', 'sha384-', 'sha512-', 'whsec_']) + base64,
  LDIF: (base64) => `dn: cn=a,dc=test\n${folded(`userCertificate:: ${base64}`, 76, '\n')}\nsn: Ward\n`,
  vCard: (base64) =>
    `BEGIN:VCARD\r\n${folded(`PHOTO;ENCODING=b;TYPE=JPEG:${base64}`, 75, '\r\n')}\r\nEND:VCARD\r\n`,
  uuencode: (base64) => `begin-base64 644 a.bin\n${linesOf(base64, 60).join('\n')}\n====\n`,
  'quoted lines': (base64, random) => {
    const mark = random.pick(['> ', '> > ', '# ', '// ', ' * ', '-- ']);
    return `${mark}${wrapped(base64, random).join(`\n${mark}`)}\n`;
  },
  "psql's marks": (base64, random) =>
    `${random.pick(['', '  encode\n----------\n'])} ${linesOf(base64, 76).join('+\n ')}\n${random.pick(['', '(1 row)\n'])}`,
  "a table's bars": (base64) =>
    `+----+------+\n| id | data |\n+----+------+\n|  1 | ${base64} |\n+----+------+\n`,
  'joined literals': (base64, random) =>
    `const data =\n  "${linesOf(base64, 30 + random.below(50)).join(random.pick(['" +\n  "', '"\n  + "', '"\n  "']))}";\n`,
  'an array of lines': (base64) =>
    JSON.stringify({ data: linesOf(base64, 76).map((line) => `${line}\n`) }, null, 1),
  'a data URI in joined strings': (base64) =>
    `src = 'data:application/octet-stream;base64,' +\n  '${linesOf(base64, 50).join("' +\n  '")}';`,
};

/** Each changes how the value is written, and loses nothing that cannot be worked out. */
export const DAMAGE: Readonly<Record<string, Transport>> = {
  'lost plus signs': (base64) => base64.replaceAll('+', ' '),
  'lost plus signs, wrapped': (base64, random) => wrapped(base64.replaceAll('+', ' '), random).join('\n'),
  'lost plus signs, after a label': (base64, random) =>
    `${random.pick(['token: ', 'KEY=', 'Token: '])}${base64.replaceAll('+', ' ')}\n`,
  'lost plus signs, in JSON': (base64) => JSON.stringify({ content: base64.replaceAll('+', ' ') }),
  'flattened lines': (base64, random) => wrapped(base64, random).join(' '),
  'no padding': (base64) => base64.replace(/=+$/, ''),
  'percent-escapes': (base64, random) =>
    encodeURIComponent(random.oneIn(4) ? encodeURIComponent(base64) : base64),
  'JSON escapes': (base64, random) =>
    JSON.stringify(wrapped(base64, random).join('\n')).replaceAll('/', '\\/').replaceAll('+', '\\u002B'),
  'an indent': (base64, random) => `    ${wrapped(base64, random).join('\r\n    ')}  \r\n`,
  'quotes and fences': (base64, random) =>
    random.pick([`b'${base64}'`, `"${base64}",`, `\`\`\`\n${base64}\n\`\`\``, `${base64}%`]),
};

function withStray(text: string, random: Random): string {
  const at = 1 + random.below(text.replace(/=+$/, '').length - 2);
  return text.slice(0, at) + random.pick([...'*!~^?.,;:@#$é']) + text.slice(at + random.below(2));
}

/** Each may lose a digit, so that the only right answer is a refusal. */
export const LOSS: Readonly<Record<string, Transport>> = {
  'a stray character': withStray,
  'a stray character, wrapped': (base64, random) => wrapped(withStray(base64, random), random).join('\n'),
  'a stray character, after a label': (base64, random) =>
    `${random.pick(['token: ', 'Token: ', 'INFO '])}${withStray(base64, random)}`,
  'cut with dots': (base64, random) =>
    `${random.pick(['', 'token: ', 'INFO '])}${base64.slice(0, 16 + random.below(base64.length - 20))}${random.pick(['...', '…'])}`,
};
