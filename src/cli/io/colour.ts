/** Whether a terminal may be sent colours (https://no-color.org). */
export function allowsColour(): boolean {
  return !process.env.NO_COLOR && process.env.TERM !== 'dumb';
}

const painted = (code: string, text: string): string => `\x1b[${code}m${text}\x1b[0m`;

export const asWarning = (text: string): string => painted('1;31', text);

/** In jq's colours: keys blue, strings green and null grey. The text may be only the start of some JSON. */
export function colouredJson(json: string): string {
  // A string is matched in pieces, because a pattern for the whole would overflow the stack on a long one.
  const marks = /\\.|"|\bnull\b/g;
  const colon = /\s*:/y;
  let [coloured, copied, opening] = ['', 0, -1];
  for (const { 0: mark, index } of json.matchAll(marks)) {
    const end = index + mark.length;
    const isNull = mark === 'null' && opening < 0;
    if (mark === '"' && opening < 0) opening = index;
    else if (mark === '"' || isNull) {
      const start = isNull ? index : opening;
      colon.lastIndex = end;
      coloured +=
        json.slice(copied, start) +
        painted(isNull ? '90' : colon.test(json) ? '1;34' : '32', json.slice(start, end));
      [copied, opening] = [end, -1];
    }
  }
  return coloured + json.slice(copied);
}
