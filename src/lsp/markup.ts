import { visible } from '../contents/wording.js';

// Text from a document reaches the editor only through this file, which keeps it from becoming markup.

/** Builds a hover's parts. Only `picture` and the words that Sextet itself wrote are markup. */
export interface Markup {
  /** A few of the document's words, inside a line. */
  span(text: string): string;
  block(text: string, language?: string): string;
}

/** Controls and the marks of direction are written out, so that no part of a text can hide another. */
function visibleLines(text: string): string {
  return text.replace(/[^\t\n]+/g, visible);
}

/** Code ends only at as many backticks as opened it, so one more than the text has cannot be closed from inside. */
function ticksAround(text: string, least: number): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  return '`'.repeat(Math.max(least, longest + 1));
}

export const MARKDOWN: Markup = {
  span(text) {
    const ticks = ticksAround(text, 1);
    const space = ticks.length > 1 ? ' ' : '';
    return ticks + space + visible(text) + space + ticks;
  },
  block(text, language = 'text') {
    const fence = ticksAround(text, 3);
    return `${fence}${language}\n${visibleLines(text)}\n${fence}`;
  },
};

export const PLAIN_TEXT: Markup = { span: visible, block: visibleLines };

/** For a pop-up message. Those are plain text, but VS Code makes a link of `[label](command:...)` in them. */
export function inert(message: string): string {
  return visible(message.replace(/\s*\n\s*/g, ' ')).replaceAll('](', '] (');
}
