/** A wrong option or argument. Callers see a `TypeError`; the command reports it as wrong usage. */
export class OptionError extends TypeError {
  /** The library's name for it, so that the page can mark the control. */
  declare readonly option: string;
  declare readonly hint?: string;

  constructor(option: string, message: string, hint?: string) {
    super(message);
    Object.assign(this, { option, hint });
  }
}

/** Throws unless `valid`. `expected` completes the sentence "OPTION must be …". */
export function checkOption(valid: boolean, option: string, expected: string): asserts valid {
  if (!valid) throw new OptionError(option, `${option} must be ${expected}`);
}

export function checkOptionsObject(options: unknown): void {
  checkOption(typeof options === 'object' && options !== null, 'options', 'an object');
}

export function checkBoolean(value: unknown, option: string): void {
  checkOption(value === undefined || typeof value === 'boolean', option, 'true or false');
}

export function checkWellFormed(value: unknown, option: string): void {
  checkOption(
    value === undefined || (typeof value === 'string' && !/\p{Cs}/u.test(value)),
    option,
    'a well-formed string',
  );
}
