import { utf8 } from '../text/utf8.js';

/** What most file systems allow, in bytes. */
const LONGEST_NAME = 255;

/** Windows takes these for devices, with any extension. */
const DEVICE = /^(?:con|prn|aux|nul|conin\$|conout\$|com[\d¹²³]|lpt[\d¹²³]) *(?:\.|$)/i;

/** One path segment that stays inside its folder on POSIX and on Windows; `undefined` if nothing of the name is left. */
export function safeFileName(name: string): string | undefined {
  const last = name.slice(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
  const short =
    last.length > 2 * LONGEST_NAME ? last.slice(0, LONGEST_NAME) + last.slice(-LONGEST_NAME) : last;
  // Windows drops dots and spaces from the end, which would turn ".. " into "..".
  const cleaned = short
    .replace(/[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069<>:"|?*]/gu, '_')
    .replace(/[. ]+$/, '')
    .trimStart();
  if (cleaned === '') return undefined;
  const extension = /(?<=.)\.\w{1,16}$/.exec(cleaned)?.[0] ?? '';
  const stem = [...(DEVICE.test(cleaned) ? '_' : ''), ...cleaned.slice(0, cleaned.length - extension.length)];
  while (utf8(stem.join('') + extension).length > LONGEST_NAME) stem.pop();
  return stem.join('') + extension;
}
