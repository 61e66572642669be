import type { Random } from './random.js';

// The documents in which values are planted, to count how often their bounds are read right.

/** Lays out a value's lines. Nothing else in the result is Base64. */
export type Container = (lines: readonly string[], random: Random) => string;

const GREEN = '\x1b[0;32m';
const PLAIN = '\x1b[0m';

const each = (lines: readonly string[], write: (line: string, index: number) => string): string =>
  lines.map((line, index) => `${write(line, index)}\n`).join('');
const two = (number: number): string => String(number % 60).padStart(2, '0');
const word = (random: Random): string =>
  random.pick(['done', 'Thanks', 'EOF', 'ok', 'finished', 'exit', 'Regards', 'END', 'true', '200']);

/** What a program or a person puts before each line. */
const PREFIXES: readonly ((index: number) => string)[] = [
  ...['# ', '// ', '> ', '> > ', ' * ', '-- ', '; ', '    ', '\t', '| ', '## ', '!! '].map(
    (mark) => () => mark,
  ),
  (index) => `2026-04-02T09:${two(index)}:11.${100 + index}Z `,
  (index) => `[job ${index + 8}/40] (out) => `,
  (index) => `notes.txt:${index + 97}:`,
  (index) => `${String(index + 8).padStart(6)}\t`,
  (index) => `Apr  2 09:00:${two(index)} gate relay[812]: `,
  () => 'cache_1  | ',
  () => 'remote: ',
];

/** Syntax marks both ends of the value. */
export const BOUNDED: Readonly<Record<string, Container>> = {
  'a JSON string': (lines, random) =>
    JSON.stringify({ id: 7, blob: lines.join(random.pick(['', '\n', '\r\n'])) }),
  'a JSON array of lines': (lines) => JSON.stringify({ blob: lines.map((line) => `${line}\n`) }, null, 1),
  'a YAML block': (lines, random) =>
    `name: a\nblob: ${random.pick(['|', '>-'])}\n  ${lines.join('\n  ')}\nmode: on\n`,
  'an element': (lines, random) =>
    `<r><k>${random.pick(['', '\n'])}${lines.join(random.pick(['\n', '&#13;\n']))}</k></r>\n`,
  'an indented element': (lines) => `<r>\n  <k>\n    ${lines.join('\n    ')}\n  </k>\n</r>\n`,
  'an attribute': (lines, random) =>
    `<r><e a="1" blob="${lines.join(random.pick(['', '&#xA;', '\n']))}"/></r>\n`,
  'a quoted variable': (lines) => `HOST=db\nBLOB="${lines.join('\n')}"\nPORT=80\n`,
  'literals with an operator': (lines) => `String s = "${lines.join('"\n    + "')}";\nuse(s);\n`,
  'literals side by side': (lines) => `def f():\n    data = (b'${lines.join("'\n        b'")}')\n`,
  'triple quotes': (lines) => `def f():\n    return """\n${lines.join('\n')}\n"""\n`,
  'a template literal': (lines) => `const blob = \`\n  ${lines.join('\n  ')}\n\`;\n`,
  'escaped breaks in code': (lines) => `call(1, "${lines.join('\\n')}", 2);\n`,
  'a data URI': (lines) => `<p><img src="data:application/octet-stream;base64,${lines.join('\n')}"></p>\n`,
  'a PEM block behind a prefix': (lines, random) => {
    const prefix = random.pick(PREFIXES);
    return `Log.\n${each(['-----BEGIN DATA-----', ...lines, '-----END DATA-----'], (line, index) => prefix(index) + line)}`;
  },
  'a fence': (lines) => `Here it is:\n\n\`\`\`\n${lines.join('\n')}\n\`\`\`\n\nThat is all.\n`,
  'a here-document': (lines) => `#!/bin/sh\nbase64 -d <<EOF > out.bin\n${lines.join('\n')}\nEOF\n`,
  'coloured JSON': (lines) => `{\n  \x1b[34;1m"blob"${PLAIN}: ${GREEN}"${lines.join('\\n')}"${PLAIN}\n}\n`,
};

/** Only the value's own shape shows where it starts or ends. */
export const UNBOUNDED: Readonly<Record<string, Container>> = {
  'under a heading': (lines) => `Your token:\n${lines.join('\n')}\n`,
  'between paragraphs': (lines) => `Hello,\n\n${lines.join('\n')}\n\nSee you on Monday.\n`,
  'before a word': (lines, random) => `The output was:\n${lines.join('\n')}\n${word(random)}\n`,
  'behind a prefix': (lines, random) => {
    const prefix = random.pick(PREFIXES);
    return `Log.\n${each(lines, (line, index) => prefix(index) + line)}`;
  },
  'behind a prefix, among words': (lines, random) => {
    const prefix = random.pick(PREFIXES);
    return each(['sending the file', ...lines, word(random)], (line, index) => prefix(index) + line);
  },
  'after a label': (lines) => `Request 7 failed.\nSignature: ${lines.join('\n')}\nRetry: no\n`,
  'a folded header': (lines) => {
    const digits = lines.join('');
    const [first, rest] = [digits.slice(0, lines[0].length - 11), digits.slice(lines[0].length - 11)];
    const later = rest.match(new RegExp(`.{1,${lines[0].length}}`, 'g')) ?? [];
    return `Trace.\nX-Proof: b=${[first, ...later].join('\n ')}\nX-Next: 1\n`;
  },
  'a variable': (lines, random) =>
    `HOST=db\nKEY1=${lines.join('\n')}\n${random.pick(['KEY2=on', 'PORT=80', '# end'])}\n`,
  backslashes: (lines) => `run --blob ${lines.join('\\\n')} --fast\n`,
  'a diff': (lines) => `@@ -0,0 +1,9 @@\n${each(lines, (line) => `+${line}`)}`,
  "psql's marks": (lines) => ` encode\n--------\n ${lines.join('+\n ')}\n(1 row)\n`,
  'flattened lines': (lines) => `zone. 3600 IN KEY 256 3 8 ${lines.join(' ')} ; main key\n`,
  'coloured lines': (lines) => `Output.\n${each(lines, (line) => GREEN + line + PLAIN)}`,
  "grep's colours": (lines, random) => {
    const at = 1 + random.below(8);
    const [first, ...later] = lines;
    const marked = `${first.slice(0, at)}\x1b[01;31m\x1b[K${first.slice(at, at + 5)}\x1b[m\x1b[K${first.slice(at + 5)}`;
    return `Matches.\n${[marked, ...later].join('\n')}\n`;
  },
};

/** Lays out several values, each on one line. */
export const LISTS: Readonly<Record<string, Container>> = {
  'bare lines': (values) => `Keys:\n${values.join('\n')}\n`,
  variables: (values) => each(values, (value, index) => `KEY${index + 1}=${value}`),
  'a log': (values) => each(values, (value, index) => `09:00:${two(index)} POST /hook body=${value} ok`),
  'a CSV column': (values) =>
    `id,name,blob\n${each(values, (value, index) => `${index},${['bay', 'inlet', 'sound'][index % 3]},${value}`)}`,
  'a JSON array': (values) => JSON.stringify({ keys: values }, null, 1),
  'a list in code': (values) => `keys = [\n${each(values, (value) => `  '${value}',`)}]\n`,
  bullets: (values) => `The keys are these.\n${each(values, (value) => `- ${value}`)}`,
  elements: (values) => `<r>\n${each(values, (value) => `  <k>${value}</k>`)}</r>\n`,
  commas: (values) => `Keys: ${values.join(', ')}\n`,
};

/** Written after the first set had been tuned on. Its counts are reported apart. */
export const SECOND_SET: Readonly<Record<string, Container>> = {
  'a TOML string': (lines) => `[tls]\nname = "edge"\nblob = '''\n${lines.join('\n')}\n'''\nport = 443\n`,
  "Ruby's squiggly here-document": (lines) =>
    `class A\n  BLOB = <<~DATA\n    ${lines.join('\n    ')}\n  DATA\nend\n`,
  "Lua's long string": (lines) => `local blob = [[\n${lines.join('\n')}\n]]\nreturn blob\n`,
  "PHP's dots": (lines) => `<?php\n$blob = '${lines.join("' .\n    '")}';\necho $blob;\n`,
  'a properties file': (lines) => `app.name: shop\napp.blob: ${lines.join('\\\n    ')}\napp.mode: on\n`,
  'a SQL insert': (lines) => `INSERT INTO files (id, body) VALUES (7, '${lines.join('\n')}');\n`,
  "a batch file's remarks": (lines) => `@echo off\n${each(lines, (line) => `REM ${line}`)}exit\n`,
  "TeX's comments": (lines) => `\\section{Data}\n${each(lines, (line) => `% ${line}`)}\\newpage\n`,
  "Android's log": (lines) =>
    each(
      ['body follows', ...lines, 'sent'],
      (line, index) => `04-02 09:00:11.${200 + index}  1842  1901 D Http    : ${line}`,
    ),
  "a kernel's log": (lines) =>
    each(['dump begins', ...lines], (line, index) => `[ ${812 + index}.00${41 + index}] ${line}`),
  "a pod's prefix": (lines) => each(['ready', ...lines, 'closing'], (line) => `[pod/web-0/app] ${line}`),
  'a preformatted block': (lines) => `<h1>Key</h1>\n<pre>${lines.join('\n')}</pre>\n<p>Keep it safe.</p>\n`,
  'line breaks in HTML': (lines) => `<p>Your code:<br>${lines.join('<br>')}</p>\n`,
  'a CDATA section': (lines) => `<r><blob><![CDATA[${lines.join('\r\n')}]]></blob></r>\r\n`,
  'a quoted CSV cell': (lines) => `id,blob,note\n1,"${lines.join('\n')}",kept\n`,
  'a signature under a mail': (lines) => `Thanks again.\n\n-- \nAda\n${lines.join('\n')}\n`,
};
