// The one description of the command line. The parser, the help and the shell completions are made from it.

export interface Flag {
  readonly short?: string;
  /** Names its value in the help; absent for a switch. */
  readonly value?: string;
  readonly help: string;
}

export const FLAGS = {
  codec: { value: 'NAME', help: 'use this codec in place of Base64' },
  digits: { value: 'STRING', help: 'Base64 with these 64 digits' },
  url: { help: 'the URL-safe alphabet, with - and _' },
  pad: { help: 'end with = signs (the default, except with --url)' },
  'no-pad': { help: 'leave out the = signs' },
  wrap: { short: 'w', value: 'N', help: 'lines of N characters; 0, the default, is one line' },
  crlf: { help: 'end lines with CRLF' },
  json: { help: 'validate and minify JSON first; only whitespace changes' },
  relaxed: { help: 'as --json, and take comments, unquoted keys, single quotes and trailing commas' },
  'to-charset': { value: 'CHARSET', help: 'convert the text to this charset first, such as utf-16le' },
  as: { value: 'ENVELOPE', help: 'put the Base64 in this envelope' },
  name: { value: 'NAME', help: 'the file name, label, Secret, variable or parameter' },
  type: { value: 'MEDIA_TYPE', help: 'the media type; by default found from the content and the name' },
  field: { value: 'NAME', help: "the JSON field, or the Secret's key, that holds the data" },
  namespace: { value: 'NS', help: "the Secret's namespace" },
  key: { value: 'FILE', help: 'verify the token with this key or certificate: PEM, DER, SSH or JWK' },
  'secret-file': { value: 'FILE', help: 'verify the token with this HMAC secret, byte for byte' },
  alg: { value: 'NAME', help: 'the algorithm to sign with; by default the key decides' },
  header: { value: 'JSON', help: "more fields for the token's header, such as kid" },
  issuer: { value: 'NAME', help: "require this as the token's iss; repeat to allow several" },
  audience: { value: 'NAME', help: "require this in the token's aud; repeat to allow several" },
  'ignore-dates': { help: "check only the token's signature, not its exp and nbf" },
  strict: { help: 'canonical Base64 only, with no repair; line breaks are allowed' },
  'ignore-garbage': { short: 'i', help: 'skip every character that is not a digit, with a note' },
  from: { value: 'ENVELOPE', help: 'read this envelope; by default it is found' },
  pick: { value: 'KEY', help: 'take one item, by key, name, number or JSON Pointer' },
  pretty: { help: 'lay JSON or XML out, or show what is in a certificate, key, CBOR or protobuf' },
  view: { value: 'KIND', help: 'show the decoded bytes as xml, der, cbor or protobuf' },
  deep: { help: 'also peel nested Base64, gzip, zlib and deflate' },
  match: { value: 'REGEX', help: 'only values whose decoded bytes match; (?i) at its start ignores case' },
  all: { help: 'also list the doubtful values' },
  'min-size': { value: 'SIZE', help: 'only values of at least this decoded size, such as 16 or 1K' },
  glob: { short: 'g', value: 'GLOB', help: 'only files that match; ! leaves out; may be repeated' },
  'files-with-matches': { short: 'l', help: 'print only the names of the files that have a value' },
  count: { short: 'c', help: 'print only FILE:COUNT for each file that has a value' },
  hidden: { help: 'also search hidden files and folders' },
  'no-ignore': { help: 'also search what .gitignore and .ignore files leave out' },
  binary: { help: 'also search the binary files in folders' },
  hash: { help: "add the start of each binary value's SHA-256, so that a diff shows any change" },
  value: { value: 'STRING', help: 'the new value, as text' },
  'value-file': {
    value: 'FILE',
    help: "the new value, byte for byte; - keeps it out of the shell's history",
  },
  add: { help: 'add the key to a Secret or a .env file if it is not there' },
  'in-place': { help: 'replace the file itself, once the result has been checked' },
  steps: { value: 'STEPS', help: 'steps with commas between them; minify,base64 by default' },
  port: { value: 'N', help: 'listen on this port' },
  'no-open': { help: 'print the address without opening a browser' },
  stdio: { help: 'the same as without it; many editors pass it' },
  text: { value: 'STRING', help: 'take this as the input' },
  charset: { value: 'CHARSET', help: 'the charset of the text being read, such as windows-1252' },
  lines: { help: 'treat each line as a value of its own' },
  output: { short: 'o', value: 'FILE', help: 'write here; an old file is replaced only after success' },
  'out-dir': { value: 'DIR', help: 'write each result to a file of its own in DIR' },
  force: { help: 'let --out-dir replace files' },
  stats: { help: 'print sizes, ratio and padding on standard error' },
  quiet: { short: 'q', help: 'no notes and no progress bar' },
  'max-size': { value: 'SIZE', help: 'the most to hold whole or decompress, such as 1G; 256M by default' },
  help: { short: 'h', help: 'show this help' },
  version: { help: 'show the version' },
  decode: { short: 'd', help: 'decode instead of encoding (also -D)' },
  break: { short: 'b', value: 'N', help: 'as --wrap' },
  input: { value: 'FILE', help: 'read this file (also -i FILE)' },
  base64: { help: 'as --codec base64' },
  base64url: { help: 'as --codec base64url, with padding' },
  base32: { help: 'as --codec base32' },
  base32hex: { help: 'as --codec base32hex' },
  base16: { help: 'as --codec hex, in upper case' },
  z85: { help: 'as --codec z85' },
} as const satisfies Record<string, Flag>;

export type FlagName = keyof typeof FLAGS;

export interface Command {
  readonly operands: string;
  readonly summary: string;
  readonly flags: readonly FlagName[];
  /** The flags whose every value counts. Of any other, the last holds. */
  readonly repeatable?: readonly FlagName[];
  /** Where a flag means something else here. */
  readonly flagHelp?: Partial<Record<FlagName, string>>;
  /** Each a command line and what it is for. */
  readonly examples: readonly (readonly [string, string])[];
}

const FILE_FLAGS = [
  'text',
  'charset',
  'lines',
  'output',
  'out-dir',
  'force',
  'stats',
  'quiet',
  'max-size',
] as const;
const TOKEN_RULES = ['issuer', 'audience', 'alg'] as const;
const VERIFY_FLAGS = ['key', 'secret-file', ...TOKEN_RULES, 'ignore-dates'] as const;
const VERIFY_HELP = { alg: 'require a token signed with this algorithm; repeat to allow several' } as const;
const CHANGE_FLAGS = ['deep', 'force', 'key', 'secret-file'] as const;
const CHANGE_HELP = {
  force: 'write even where the document says that the value is encrypted',
  key: 'sign a changed token with this private key',
  'secret-file': 'sign a changed token with this HMAC secret, byte for byte',
} as const;
const PIPELINE_FLAGS = ['steps', ...FILE_FLAGS] as const;

export const COMMANDS = {
  encode: {
    operands: '[FILE...]',
    summary: 'turn text, JSON or files into Base64',
    flags: [
      'codec',
      'digits',
      'url',
      'pad',
      'no-pad',
      'wrap',
      'crlf',
      'json',
      'relaxed',
      'to-charset',
      'as',
      'name',
      'type',
      'field',
      'namespace',
      'key',
      'secret-file',
      'alg',
      'header',
      ...FILE_FLAGS,
    ],
    flagHelp: {
      key: 'for --as jwt, the private key: PEM, DER, a JWK or a service account',
      'secret-file': 'for --as jwt, the HMAC secret, byte for byte',
      charset: 'the charset of the JSON, or of the text for --to-charset',
    },
    examples: [
      ['sextet encode report.pdf -o report.b64', 'a file'],
      ['sextet encode --json config.json', 'JSON, validated and minified'],
      ['sextet encode --as data-uri logo.png', 'for a web page'],
      ['sextet encode --as k8s-secret --name tls tls.crt tls.key', 'a key for each file'],
      ['sextet encode --as jwt --key private.pem claims.json', 'a signed token'],
      ['sextet encode --out-dir encoded *.md', 'a.md becomes encoded/a.md.b64'],
    ],
  },
  decode: {
    operands: '[FILE...]',
    summary: 'turn Base64, or anything that holds it, back into bytes',
    flags: [
      'codec',
      'digits',
      'strict',
      'ignore-garbage',
      'url',
      'from',
      'pick',
      'pretty',
      'view',
      'deep',
      ...VERIFY_FLAGS,
      ...FILE_FLAGS,
    ],
    repeatable: TOKEN_RULES,
    flagHelp: {
      ...VERIFY_HELP,
      url: 'take only the URL-safe alphabet',
      charset: 'read the decoded bytes in this charset, and write UTF-8',
    },
    examples: [
      ['sextet decode report.b64 -o report.pdf', 'a file'],
      ['sextet decode --text eyJhIjoxfQ== --pretty', 'JSON, laid out'],
      ['sextet decode secret.yaml --pick password', 'one value of a Secret'],
      ['sextet decode token.txt --key jwks.json', 'a token, verified'],
      ['sextet decode mail.eml --out-dir attachments', 'every attachment'],
    ],
  },
  inspect: {
    operands: '[FILE]',
    summary: 'say what some Base64 is and what it holds',
    flags: ['json', 'from', 'pick', 'view', ...VERIFY_FLAGS, 'text', 'output', 'quiet', 'max-size'],
    repeatable: TOKEN_RULES,
    flagHelp: { ...VERIFY_HELP, json: 'answer in JSON, for a script', quiet: 'no progress bar' },
    examples: [
      ['sextet inspect token.txt', "a JWT's claims and dates"],
      ['kubectl get secret tls -o yaml | sextet inspect', "a certificate's names and expiry"],
    ],
  },
  find: {
    operands: '[PATH...]',
    summary: 'list every Base64 value in documents, folders or a stream',
    flags: [
      'json',
      'match',
      'deep',
      'all',
      'min-size',
      'type',
      'glob',
      'files-with-matches',
      'count',
      'out-dir',
      'force',
      'hidden',
      'no-ignore',
      'binary',
      'text',
      'quiet',
      'max-size',
    ],
    repeatable: ['glob', 'type'],
    flagHelp: {
      type: 'only values of this kind, such as image, json or key; may be repeated',
      json: 'a JSON object for each value, a line each',
      deep: 'look through nested Base64, gzip, zlib and deflate',
      'out-dir': 'also write each value to a file of its own in DIR',
      quiet: 'no notes',
    },
    examples: [
      ['sextet find .', 'every value under this folder'],
      ['sextet find manifests --deep --match postgres://', 'a word that grep cannot see'],
      ['sextet find report.ipynb --out-dir images', 'each value as a file'],
    ],
  },
  reveal: {
    operands: '[FILE]',
    summary: 'print a document with its values decoded in place, for reading',
    flags: ['deep', 'hash', 'text', 'output', 'quiet', 'max-size'],
    flagHelp: { deep: 'also peel layers, and reveal values inside values', quiet: 'no notes' },
    examples: [
      ['sextet reveal secret.yaml', 'a document'],
      ['tail -f app.log | sextet reveal', 'a log, as it is written'],
    ],
  },
  set: {
    operands: '[FILE]',
    summary: 'change values in a document, and no other byte',
    flags: [
      'pick',
      'value',
      'value-file',
      'add',
      ...CHANGE_FLAGS,
      'in-place',
      'text',
      'output',
      'quiet',
      'max-size',
    ],
    repeatable: ['pick', 'value', 'value-file'],
    flagHelp: {
      ...CHANGE_HELP,
      pick: 'the value to change, by the key that find prints; may be repeated',
      deep: "put the old value's nested Base64, gzip, zlib and deflate back on",
      text: 'take this as the document',
    },
    examples: [
      ['sextet set secret.yaml --pick password --value hunter2', 'to standard output'],
      ['sextet set .env --add --pick A --value 1 --pick B --value 2', 'several keys, new or not'],
      ['sextet set page.html --pick 2 --value-file logo.png --in-place', 'an embedded image'],
    ],
  },
  edit: {
    operands: 'FILE',
    summary: 'open a value, or a whole Secret, decoded in $VISUAL or $EDITOR',
    flags: ['pick', ...CHANGE_FLAGS, 'quiet', 'max-size'],
    flagHelp: {
      ...CHANGE_HELP,
      pick: 'the value to edit, by the key that find prints',
      deep: 'peel nested Base64, gzip, zlib and deflate, and put them back on',
      quiet: 'no notes',
    },
    examples: [
      ['sextet edit secret.yaml', 'a whole Secret'],
      ['sextet edit release.yaml --deep', 'a Helm release'],
      ['sextet edit token.txt --key private.pem', 'a token, signed again'],
      ["KUBE_EDITOR='sextet edit' kubectl edit secret db", 'a live Secret'],
    ],
  },
  obfuscate: {
    operands: '[FILE...]',
    summary: 'make JSON harder to read at a glance; this is not encryption',
    flags: PIPELINE_FLAGS,
    examples: [['sextet obfuscate config.json --steps minify,gzip,base64url', 'compressed too']],
  },
  deobfuscate: {
    operands: '[FILE...]',
    summary: 'undo obfuscate; plain JSON passes unchanged',
    flags: PIPELINE_FLAGS,
    examples: [['sextet deobfuscate --text eyJhIjoxfQ==', 'the default steps']],
  },
  ui: {
    operands: '',
    summary: 'open the offline web page, served on 127.0.0.1',
    flags: ['port', 'no-open'],
    examples: [['sextet ui --port 8064 --no-open', 'on a fixed port']],
  },
  lsp: {
    operands: '',
    summary: 'the language server for editors, on standard input and output',
    flags: ['stdio'],
    examples: [['sextet lsp --stdio', 'as an editor starts it']],
  },
  completions: {
    operands: 'bash|zsh|fish',
    summary: "print a shell's completion script",
    flags: [],
    examples: [['source <(sextet completions bash)', 'in ~/.bashrc']],
  },
} as const satisfies Record<string, Command>;

export type CommandName = keyof typeof COMMANDS;

export const COMMAND_NAMES = Object.keys(COMMANDS) as CommandName[];

/** `sextet find` meant the file `find` before there was such a command, and still does where there is one. */
export const YIELDS_TO_A_FILE: readonly string[] = ['find', 'reveal', 'set', 'edit', 'lsp'];

export const BASENC_FLAGS = ['base64', 'base64url', 'base32', 'base32hex', 'base16', 'z85'] as const;

/** What GNU's and macOS's `base64` and `basenc` take. With no command, these work beside the command's own. */
export const SHORT_FORM_FLAGS: readonly FlagName[] = [
  'decode',
  'wrap',
  'ignore-garbage',
  'break',
  'input',
  'output',
  ...BASENC_FLAGS,
  'help',
  'version',
];

/** What a flag does in one command. */
export function helpOf(name: FlagName, command: Command): string {
  return command.flagHelp?.[name] ?? FLAGS[name].help;
}
