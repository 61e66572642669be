import { describe, expect, test } from 'vitest';
import { linesOf } from '../../fuzz/transport.js';
import { inspect, unpack } from '../../src/envelope.js';
import { seededBytes } from '../support/coders.js';
import { found, refusal } from '../support/unpacking.js';

const TEXT = 'Water the ferns twice a week, and turn the pots toward the window. '.repeat(3);
const LONG = btoa(TEXT);
const SHORT = btoa('mind the gap');
const KEY = Buffer.from(seededBytes(48, 9));
const DIGEST = Buffer.from(seededBytes(20)).toString('hex');

const messagesOf = async (input, options) =>
  (await unpack(input, options)).notes.map(({ message }) => message).join('\n');

describe('a value with its context', () => {
  test.each([
    ['a path', 'https://files.test/open/d2luZG93cw==', 'windows', /left out/],
    ['a whole query', `https://files.test/?${btoa('{"tab":21}')}`, '{"tab":21}', /left out/],
    ['a fragment', `https://files.test/view#${SHORT}`, 'mind the gap', /left out/],
    ['a list item', '- d2luZG93cw==', 'windows', /^$/],
    ['a key', '    secret: cGVhcg==\n', 'pear', /^$/],
    ['a short value after a key', 'user: YWRh', 'ada', /^$/],
    ['a JSON fragment', `"pin": "${SHORT}",`, 'mind the gap', /left out/],
    ['an element', `<doc><blob id="1">${SHORT}</blob></doc>`, 'mind the gap', /left out/],
    ['an attribute', `<add key="k" value="${SHORT}"/>`, 'mind the gap', /left out/],
    ['a header', `Set-Cookie: prefs=${SHORT}; Path=/; Secure`, 'mind the gap', /left out/],
    ['a word', `WARN ${SHORT}`, 'mind the gap', /left out "WARN" before/],
    ['a command', `pwsh -enc ${SHORT}`, 'mind the gap', /left out "pwsh -enc"/],
    ['a heading and a rule', `blob\n--------\n${SHORT}\n`, 'mind the gap', /left out/],
    ["psql's marks", ` ${linesOf(LONG, 76).join('+\n ')}\n`, TEXT, /marks/],
    ['a quoted mail', `> ${linesOf(LONG, 64).join('\n> ')}\n`, TEXT, /marks/],
    ['a comment', `# ${linesOf(LONG, 76).join('\n# ')}\n`, TEXT, /marks/],
    ['joined literals', `s = "${linesOf(LONG, 41).join('" +\n  "')}";`, TEXT, /joined the strings/],
    ['a data URI in two strings', `u = "data:;base64,bWluZCB0" + "aGUgZ2Fw"`, 'mind the gap', /joined/],
    ['a data URI after its prefix', `u = 'data:;base64,' +\n '${SHORT}'`, 'mind the gap', /^$/],
    ['a wrapped reference', '[x]: data:;base64,bWluZCB0\naGUgZ2Fw\n', 'mind the gap', /^$/],
    ['a data URI in a script', '<script>a={"u":"data:text\\/plain;base64,Pz8\\/"}</script>', '???', /JSON/],
    [
      'an array of lines',
      JSON.stringify({ 'image/x': linesOf(LONG, 76).map((line) => `${line}\n`) }),
      TEXT,
      /^$/,
    ],
    ['a Rails cookie', `${encodeURIComponent(btoa('{"id":31}'))}--${DIGEST}`, '{"id":31}', /signature/],
    ['a Flask cookie', `eyJpZCI6MzEsImEiOjF9.Z0aB1Q.${'x7Qm'.repeat(7)}`, '{"id":31,"a":1}', /signature/],
    ['uuencode', `begin-base64 600 n.txt\n${SHORT}\n====\n`, 'mind the gap', /^$/],
    ['LDIF', 'dn: o=x\ncn:: bWluZCB0a\n GUgZ2Fw\nsn: Ward\n', 'mind the gap', /left out/],
    [
      'vCard',
      'BEGIN:VCARD\r\nKEY;ENCODING=b:bWluZCB0a\r\n GUgZ2Fw\r\nEND:VCARD\r\n',
      'mind the gap',
      /left out/,
    ],
    ['a ConfigMap', 'kind: ConfigMap\nbinaryData:\n  a: AAAA\ndata:\n  b: text\n', '\0\0\0', /^$/],
    [
      'cloud-init',
      '#cloud-config\nwrite_files:\n- path: /a\n  encoding: b64\n  content: YWRh\n',
      'ada',
      /^$/,
    ],
    ['a binary tag', 'a: 1\nb: !!binary |\n  bWluZCB0\n  aGUgZ2Fw\n', 'mind the gap', /^$/],
    ['a path with more after it', 'https://x.test/p/d2luZG93cw==?utm=1', 'windows', /left out/],
    ['words after it', 'd2luZG93cw== is the value', 'windows', /left out "is the value"/],
    ['the end of a heredoc', `${linesOf(`${LONG}Lg==`, 76).join('\n')}\nEOF\n`, `${TEXT}.`, /left out "EOF"/],
    ['a row with tabs', `1\t${SHORT}\tx\n`, 'mind the gap', /left out/],
    ['a word of four letters', `${SHORT} done`, 'mind the gap', /left out "done"/],
    ['a status on the next line', `${SHORT}\n200\n`, 'mind the gap', /left out "200"/],
    ['a bare name on the next line', `A=${SHORT}\nHOME\n`, 'mind the gap', /^$/],
    ['a long rule', `B64\n${'-'.repeat(80)}\n${SHORT}\n`, 'mind the gap', /left out/],
    ['a word in capitals', `${SHORT} OK`, 'mind the gap', /left out "OK"/],
    ['an assignment after a word', 'run KEY=cGVhcg==', 'pear', /left out "run KEY="/],
    ['a backslash', 'K=bWluZCB0\\\naGUgZ2Fw\n', 'mind the gap', /left out "K="/],
    ['a Dockerfile', `FROM a\nENV K=${SHORT}\n`, 'mind the gap', /left out/],
    ['a closing tag', `f("<DQ>${btoa('what??? is>>> this')}</DQ>")`, 'what??? is>>> this', /left out/],
    ['a flag', `app --key=${SHORT}`, 'mind the gap', /left out "app --key="/],
    ['a label that is valid Base64', `at k11=${SHORT} ok`, 'mind the gap', /left out "at k11="/],
    ['a label that names the code', `b64:${SHORT}`, 'mind the gap', /left out "b64:"/],
    ['a comment of C', `/*${SHORT}*/`, 'mind the gap', /left out/],
    ['a comment of XML', `<!--${SHORT}-->`, 'mind the gap', /left out/],
    ["a shell's default", `echo \${A:-${SHORT}}`, 'mind the gap', /left out/],
    ['escaped markup', `<r>&lt;d&gt;${SHORT}&lt;/d&gt;</r>`, 'mind the gap', /left out/],
    ['words after a data URI', `data:;base64,${SHORT}\nThanks\n`, 'mind the gap', /left out/],
    [
      'a density after a data URI',
      `srcset="data:;base64,${SHORT} 2x"`,
      'mind the gap',
      /left out .* "2x\\"" after it/,
    ],
    ['a data URI in an array', `u = ['data:;base64,',\n '${SHORT}'].join('')`, 'mind the gap', /^$/],
    ['a prefix kept apart', `const p = 'data:;base64,'; f(p, 1, '${SHORT}')`, 'mind the gap', /left out/],
    [
      'a form with a PEM block',
      `c=-----BEGIN+X-----%0A${SHORT}%0A-----END+X-----%0A`,
      'mind the gap',
      /left out/,
    ],
    ["Node's encoding", "Buffer.from('AAAAAAAAAHA/', 'base64')", '\0\0\0\0\0\0\0p?', /left out/],
    ['two pieces in capitals', 'YWI=ZWY=', 'abef', /joined/],
  ])('%s', async (_, input, text, note) => {
    expect((await found(input)).texts).toEqual([text]);
    expect(await messagesOf(input)).toMatch(note);
  });

  test.each([
    ['an integrity hash', `sha384-${KEY.toString('base64')}`],
    ["curl's pin", `sha256//${KEY.toString('base64')}`],
    ['an escaped value in a path', `https://files.test/reset/${encodeURIComponent(KEY.toString('base64'))}`],
    ['a route in a fragment', `https://files.test/#/view/${KEY.toString('base64url')}`],
    ['a word after it', `${KEY.toString('base64')} done`],
    ['a name on the next line', `A=${KEY.toString('base64')}\nHOME\n`],
    ['a webhook secret', `whsec_${KEY.toString('base64')}`],
    ['an SSH key line', `ssh-rsa ${KEY.toString('base64')} ada@desk\n`],
    [
      'an RFC 4716 block',
      `---- BEGIN SSH2 PUBLIC KEY ----\nComment: "a"\n${KEY.toString('base64')}\n---- END SSH2 PUBLIC KEY ----`,
    ],
    ['an empty variable after it', `A=${KEY.toString('base64')}\nENV=\nAPI=\n`],
    ['a lost plus', KEY.toString('base64').replaceAll('+', ' ')],
  ])('%s', async (_, input) => expect(Buffer.from((await unpack(input)).items[0].bytes)).toEqual(KEY));

  test('a prefix is data under strict, and when the input is said to be raw', async () => {
    for (const options of [{ strict: true }, { from: 'raw' }])
      expect((await unpack(`sha256-A${'QUJD'.repeat(8)}`, options)).items[0].bytes).toHaveLength(30);
  });
});

test.each([
  ['null\n', /placeholder/],
  ['REDACTED', /placeholder/],
  [
    linesOf(Buffer.from(seededBytes(228)).toString('base64'), 76)
      .map((line) => `+${line}\n`)
      .join(''),
    /diff/,
  ],
  [
    '{"file":{"encoding":"base64","content":"b2s="},"mac_base64":"dGFn"}',
    /left out the field "\/mac_base64"/,
  ],
  ['{"content":"aGk="', /at 1:18, .*took what could still be read/],
  [`K=${SHORT}\nA=1\nK+=d29ybGQ=\n`, /adds to the variable "K"/],
  ['export KEY=\n', /"KEY" is empty/],
  ['data:text/plain;base64;charset=utf-8,b2s=', /";base64" comes last/],
])('%j gets a note', async (input, note) => expect(await messagesOf(input)).toMatch(note));

test.each([
  [`${LONG.slice(0, 40)}*${LONG.slice(41)}`, /^invalid-character 1:41 /],
  [`got ${LONG.slice(0, 41)}!${LONG.slice(42)} back`, /^invalid-character 1:46 /],
  [`key: ${LONG.slice(0, 40)}...`, /^invalid-character 1:46 .*dots/],
  [`${linesOf(LONG, 64)[0]}\nQUéD\n${LONG.slice(0, 64)}\n`, /^invalid-character 2:3 /],
  [`K=\${A}${SHORT}\n`, /^truncated 1:7 .*a variable adds/],
  [`K="${SHORT}\${A}"\n`, /^truncated 1:20 .*a variable adds/],
  ['just some words', /^invalid-character 1:5 /],
  ['show("data:image/png;base64," + body)', /^truncated 1:29 .*program/],
  ['begin-base64 600 a\nQUJD\n', /^truncated /],
])('%j is refused', async (input, pattern) => expect(await refusal(input)).toMatch(pattern));

test.each([
  [
    'folded headers',
    '-----BEGIN X-----\nProc-Type: 4,MIC-ONLY\nKey-Info: RSA,\n QUJD\n\nb2s=\n-----END X-----',
    'ok',
  ],
  [
    'flattened headers',
    '-----BEGIN X----- Proc-Type: 4,ENCRYPTED DEK-Info: DES-CBC,0A b2s= -----END X-----',
    'ok',
  ],
  [
    'a flattened comment',
    '-----BEGIN PGP X----- Comment: made by hand  b2s= =AAAA -----END PGP X-----',
    'ok',
  ],
  ['an escaped checksum', 'K="-----BEGIN PGP X-----\\n\\nb2s=\\n=AAAA\\n-----END PGP X-----\\n"', 'ok'],
  ['a break in a header', 'data:text/\r\nplain; base64 ,b2s=', 'ok'],
  ['%20 in a data URI', 'data:;base64,b%202s', 'ok'],
  [
    'a data URI in a plain one',
    'data:text/html;x=1,<a href="data:;base64,b2s=">',
    '<a href="data:;base64,b2s=">',
  ],
  ['backticks', 'A=1\nK=`b2s=`\n', 'ok'],
  ['a bare name', 'A_B=1\nNO_PROXY\nK=b2s=\n', 'ok'],
  ['two variables on a line', 'export A=1 K=b2s=\n', 'ok'],
])('%s', async (_, input, text) => expect((await found(input)).texts).toEqual([text]));

describe('tokens', () => {
  const segment = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');

  test('a payload that is not encoded is taken as it is', async () => {
    const token = `${segment({ alg: 'HS256', b64: false, crit: ['b64'] })}.plain123.c2ln`;
    expect((await found(token, { pick: 'payload' })).texts).toEqual(['plain123']);
  });

  test("an encrypted token's header can be picked", async () => {
    const token = `${segment({ alg: 'dir', enc: 'A256GCM' })}..aXZp.Y2lw.dGFn`;
    expect((await found(token, { pick: 'header' })).texts).toEqual(['{"alg":"dir","enc":"A256GCM"}']);
  });

  test('a token may be wrapped and indented', async () => {
    const lines = linesOf(`${segment({ alg: 'none' })}.${segment({ a: 1 })}.`, 10);
    expect((await found(`  ${lines.join('\n  ')}\n`)).texts).toEqual(['{"alg":"none"}', '{"a":1}', '']);
  });
});

test('wrapping is counted in digits, whatever ends the lines', async () => {
  for (const joint of ['&#13;\n', '\\n', '" +\n  "'])
    expect((await inspect(`"${linesOf(LONG, 76).join(joint)}"`)).items[0].base64.wrap).toBe(76);
});

test.each([
  [`Authorization: Bearer ${SHORT}\n`, 'Authorization', 'mind the gap'],
  ['> Authorization: Basic dTpw\n', 'Authorization', 'u:p'],
  ['From: a@b.test\nSubject: =?utf-8?B?w6k=?= now\n\nHello.\n', 'subject', 'é now'],
])('%j gives the value of %s', async (input, pick, text) =>
  expect((await found(input, { pick })).texts).toEqual([text]),
);
