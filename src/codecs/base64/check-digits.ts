import { checkOption, OptionError } from '../../core/options.js';

export function checkDigits(digits: string): void {
  checkOption(typeof digits === 'string', 'digits', 'a string');
  const refuse = (message: string): never => {
    const hint = 'write out all 64 in the order of their values, without the "=" of the padding';
    throw new OptionError('digits', message, hint);
  };
  if (/[^!-~]/.test(digits)) refuse('the digits must be printable ASCII, and none may be a space');
  if (digits.length !== 64) refuse(`Base64 needs 64 digits, not ${digits.length}`);
  const repeated = /(.).*\1/.exec(digits)?.[1];
  if (repeated) refuse(`the digit ${JSON.stringify(repeated)} comes twice`);
}
