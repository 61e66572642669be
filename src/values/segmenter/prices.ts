// What a reading costs, in bits: a price of 10 says that a thing is seen about once in 2^10 chances. Text that is left
// as context costs nothing, so every entry is relative to that, and a negative one is a saving.
// `npm run check-prices` shows that a quick test fails when any entry is moved by much.

export const PRICES = {
  // Runs as data. The base is `oddness`: the cost of a run as a name, less 6 bits a digit.

  /** The most that a run saves. However random it looks, it may be an id, which is context. */
  mostForRun: -24,
  /** One case, with a vowel: common words are likelier than the model of names makes them. One that it likes little gets less. */
  word: 5,
  /** A digest or a number, whose digits cost 4 bits as context. */
  hex: 24,
  /** Runs of one byte and arrays of numbers repeat themselves, which is cheap as data. */
  repeats: -6,
  /** The most that a line costs if it has exactly the value's width, which a name seldom has. */
  mostForFullLine: 3,
  /** For each byte that is text; a random byte is so three times in eight. */
  textByte: -1.5,
  /** The most that a piece saves by being text. */
  mostForText: -24,
  /** Text turns to binary, or back, inside one value, as in a PDF. */
  textChange: 10,
  /** It starts as a known file type does. */
  knownType: -24,
  /** A file of a known type seldom fits on one line, so its first joint is cheaper. */
  knownTypeGoesOn: -9,
  /** More follows a whole JSON document, a value ends inside one, or one UUID follows another. */
  brokenJson: 20,
  /** `+` or `/` together with `-` or `_`. */
  mixedAlphabets: 20,

  // The start of a value.

  start: 14,
  /** The first value of a search: the scanner stopped here because something looked like one. */
  firstStart: 4,
  /** The second value of a list or a column. */
  sibling: 12,
  /** The same after a comma or another delimiter, which is there to part things. */
  delimitedSibling: 3,
  /** Each later value, unless it is as long as the last. */
  laterSibling: 2,
  /** For each doubling of a series of equal lengths that a value breaks, up to `LONGEST_SERIES`. */
  brokenSeries: 3,
  /** Lists of long values of one length are rarer than lists of keys. */
  longSibling: 4,
  /** A text that starts unlike the last, though records of one length share their first bytes. */
  unlikeRecord: 3,
  /** A wrapped value starts right below one that has no padding, and so could go on. */
  wrappedSibling: 3,
  /** A path or a name ends inside a run, at one of the digits `/`, `-` and `_`. */
  cut: 16,
  /** The same at a slash in a URL. */
  cutInUrl: -2,
  /** The same after a known prefix such as `sha384-`, or at a bare slash where the value's own are `%2F`. */
  sureCut: -24,
  /** A diff's sign or a comment's slashes before the digits, or psql's `+` after them. */
  touchingMark: 8,
  /** Such a mark on the second and third line too, where as data it would be a chance of 1 in 64. */
  repeatedMark: -6,

  // Joints. A later joint that repeats the first costs nothing.

  /** The first line break, at a width that tools wrap at. */
  usualWidth: -3,
  /** At a multiple of 8 or 10, as people choose. */
  roundWidth: 4,
  otherWidth: 8,
  /** Added under `NARROWEST_WRAP`, where keys are. */
  narrowWidth: 5,
  /** Added if the width is not a usual one and only one line shows it. */
  unconfirmedWidth: 5,
  /** Added to that if the line is a log's entry, and longer than keys are. */
  wideDump: -2,
  /** A line or a sibling is as long as the last, so its length need not be told. */
  sameLength: -6,
  /** A last line of a few digits. As context it would be a word, and real words cost far more than this as data. */
  shortLastLine: -2,
  /** Added if it is a second entry: it is too short to be a value of its own, which is what entries mostly are. */
  shortEntry: -7,
  /** The first line that breaks the width, and each later one. */
  uneven: 14,
  laterUneven: 8,
  /** The most for a line where the bounds are known to hold one value, or nothing else. */
  looseLine: 2,
  /** Added there for a first line that is shorter than the second, as a heading is. */
  looseShortFirst: 6,
  /** A stray space there. */
  looseSpace: 6,
  /** A first line that a label and an indent show to be folded, though it ends before the margin. */
  foldedEarly: 2,
  /** Lines that are a log's entries, a table's rows, paragraphs or a list's items are mostly values of their own. */
  entries: 9,
  /** Added if the last of them is as long as the others, as one wrapped value in fifty has it. */
  fullLastEntry: 4,
  /** The items of a list of strings, likewise. */
  listItems: 11,
  /** Added if the first of them is not the first of its list, or they are a call's arguments on one line. */
  midList: 12,
  /** Not so if each ends in a line break. */
  linesOfText: -14,
  /** Added to `entries` if each line has a bullet, or a word and a colon, before the digits. */
  labelled: 4,
  /** Added if a word before the digits differs from line to line. */
  otherWords: 8,
  /** Added if each says that a value starts: by a name and `=`, a quote, a tag, a row's comma or a key's type. */
  assigned: 20,
  /** A joint that differs from the last by more than numbers and spaces. */
  changedJoint: 12,
  /** A blank line after lines that had none, which is how two blocks are set apart. */
  blankLine: 25,
  /** Two literals side by side on one line, which in a shell are two arguments. */
  sideBySide: 7,
  /** The last word of a sentence starts a value that goes on in the next line or literal. */
  lastWord: 14,
  /** Spaces where line breaks were. */
  flattened: 3,
  /** The first `+` that became a space, and each later one. */
  lostPlus: 7,
  laterLostPlus: 1,
  /** Added at a line's edge, where editors leave spaces too. */
  edgePlus: 3,
  /** A space that an editor or a mail program put inside a line. */
  straySpace: 14,
  /** Some spaces are lost `+` signs and others are not. */
  mixedSpaces: 10,
  /** A line that is one digit short. */
  lostDigit: 12,
  /** A stray character that is no delimiter: as context it would be as odd. */
  stray: 1,
  /** A stray comma, dot or the like. */
  strayDelimiter: 6,
  /** A stray `=`, colon, quote or bracket, which mostly follows a label or starts a value. */
  strayLabelMark: 12,
  /** Dots or stars between digits, where a program left out the middle. */
  elision: -2,
  /** A piece follows padding, which is read only where the bounds are known. */
  paddedPieces: 6,

  // The end of a value.

  /** Padding that fits the length. */
  padding: -6,
  /** A last group of two or three digits with no padding. */
  partialGroup: 6,
  /** Added to that in the standard alphabet, and taken off in base64url. */
  partialByAlphabet: 3,
  /** For each spare bit of such a group, all of which an encoder leaves at zero. */
  spareBit: -1,
  /** An end that no encoder writes: spare bits that are set, one digit left over, or wrong padding. */
  badEnd: 18,
  /** It has as many bytes as keys and digests do. */
  keySize: -3,
  /** It fills its quotes, brackets or element. */
  fillsBounds: -8,
  /** It fills a whole input or field, which people paste with a word or two more often. */
  fillsText: -7,
  /** Added if it has uneven lines or a stray space: such bounds seldom hold a list. */
  unevenInBounds: -10,
  /** Groups between spaces end in a shorter one, as a DNS key's do. A list on one line would have commas. */
  lastGroup: -12,
  /** Digits that look like data are left as context right after it, where they are more likely its damaged end. */
  stranded: 22,
  /** Words follow its last line, though that is not padded. */
  interrupted: 8,
  /** Its last piece has the syntax of a name: a colon, a call, or `=` and a value follow. */
  name: 14,
  /** Its last line is a name and one `=`. */
  emptyVariable: 12,
};

/** A reading that gives other bytes and costs less than this much more is a rival: it is right one time in 33 or more. */
export const MARGIN = 5;

/** The widths at which tools wrap Base64. */
export const USUAL_WIDTHS = [60, 64, 70, 72, 76, 80];
