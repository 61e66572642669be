/** WHATWG labels, each with the scripts that it is met in. */
const CHARSETS = {
  'utf-8': 'Unicode',
  'utf-16le': 'Unicode',
  'utf-16be': 'Unicode',
  'windows-1252': 'Western',
  'iso-8859-15': 'Western',
  macintosh: 'Western',
  'windows-1250': 'Central European',
  'iso-8859-2': 'Central European',
  'windows-1257': 'Baltic',
  'windows-1251': 'Cyrillic',
  'koi8-r': 'Cyrillic',
  'koi8-u': 'Cyrillic',
  ibm866: 'Cyrillic',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1255': 'Hebrew',
  'windows-1256': 'Arabic',
  'windows-874': 'Thai',
  'windows-1258': 'Vietnamese',
  shift_jis: 'Japanese',
  'euc-jp': 'Japanese',
  'iso-2022-jp': 'Japanese',
  gb18030: 'Chinese',
  big5: 'Chinese',
  'euc-kr': 'Korean',
};

const NAMED = Object.entries(CHARSETS).map(([name, script]) => [name, `${script} (${name})`] as const);

export const CHARSET_CHOICES = [['', 'Automatic'] as const, ...NAMED];

/** Browsers read every charset, but writing these would take tables a quarter the size of the page. */
const ONLY_READ = /^(?:Japanese|Chinese|Korean)/;

export const TARGET_CHARSET_CHOICES = [
  ['', 'As it is'] as const,
  ...NAMED.filter(([, label]) => !ONLY_READ.test(label)),
];
