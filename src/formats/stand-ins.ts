// Templates, code and manuals put a stand-in where a value will go. It does not decode, and that is no fault.

const STAND_INS = [
  /\{[{%]|[$#]\{|\$\(|<%|\{\w*\}/, // Helm, Jinja, a shell, ERB, a format string
  /^(?:\$\w+|%[sv]|%\(\w+\)s|%\w+%|@\w+@|__\w+__)$/, // A variable alone
  /<[^<>]{1,80}>/, // <your key here>
  /\.\.\.|…|\*\*\*/, // Left out or masked
  /^ENC\[/, // Encrypted by SOPS
];

/** A scanner ends a value at its first stray character, so the stand-in may go on behind it. */
const REST_OF_WORD = /[^\s"'`,;)]{0,80}/y;

/** A string that closes, and to which code adds more; or dots for what was left out. */
const GOES_ON = /["'`]\s*(?:\+|\.\s|\.\$|\|\|)|\s+(?:\.\.\.|…)/y;

/** Whether the text between `start` and `end` stands for a value that is not there, or is not all there. */
export function isStandIn(text: string, start: number, end: number): boolean {
  REST_OF_WORD.lastIndex = GOES_ON.lastIndex = end;
  const written = (text.slice(start, end) + REST_OF_WORD.exec(text)?.[0]).trim();
  return GOES_ON.test(text) || STAND_INS.some((pattern) => pattern.test(written));
}
