import type { Codec } from './codec.js';
import { BitDecoder, createBitEncoder } from './digits/bit-groups.js';
import { valuesOf } from './digits/decoder.js';

const HYPHEN = 0x2d;

/** Keys are shown in groups, with spaces or hyphens between them. */
class Base32Decoder extends BitDecoder {
  protected override readSyntax(byte: number): boolean {
    if (byte !== HYPHEN || this.options.strict) return super.readSyntax(byte);
    this.noteOnce('repair', 'left out the hyphens between the digits');
    return true;
  }
}

interface Variant {
  readonly name: string;
  readonly title: string;
  readonly hint: string;
  readonly digits: string;
  readonly hasPadding: boolean;
  /** Other characters that are read as the first few digits. */
  readonly aliases?: readonly string[];
}

function codecOf({ name, title, hint, digits, hasPadding, aliases = [] }: Variant): Codec {
  const scheme = { digits, bits: 5, groupDigits: 8, hasPadding };
  const canonical = { title, hint, values: valuesOf(digits) };
  const forgiving = { title, hint, values: valuesOf(digits, digits.toLowerCase(), ...aliases) };
  return {
    name,
    createEncoder: (options) => createBitEncoder(scheme, options),
    createDecoder: (options) => new Base32Decoder(scheme, options.strict ? canonical : forgiving, options),
  };
}

/** RFC 4648 §6. */
export const base32: Codec = /* @__PURE__ */ codecOf({
  name: 'base32',
  title: 'Base32',
  hint: 'Base32 has A-Z and 2-7; its variants are --codec base32hex and --codec crockford',
  digits: 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567',
  hasPadding: true,
});

/** RFC 4648 §7. */
export const base32hex: Codec = /* @__PURE__ */ codecOf({
  name: 'base32hex',
  title: 'Base32hex',
  hint: 'Base32hex has 0-9 and A-V',
  digits: '0123456789ABCDEFGHIJKLMNOPQRSTUV',
  hasPadding: true,
});

/** Douglas Crockford's digits on the bits of Base32, without padding or a check symbol. */
export const crockford: Codec = /* @__PURE__ */ codecOf({
  name: 'crockford',
  title: "Crockford's Base32",
  hint: "Crockford's Base32 has 0-9 and A-Z without I, L, O and U, and no padding",
  digits: '0123456789ABCDEFGHJKMNPQRSTVWXYZ',
  hasPadding: false,
  aliases: ['OI', 'OL', 'oi', 'ol'],
});
