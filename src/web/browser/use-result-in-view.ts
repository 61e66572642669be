import { useLayoutEffect, useRef } from 'preact/hooks';

/** How much of the answer must show, in pixels: about five lines. */
const SEEN_HEIGHT = 120;

function reveal(): void {
  const answer = document.querySelector('#result :is(.glance, .outcome)');
  if (!answer) return;
  const missing = answer.getBoundingClientRect().top + SEEN_HEIGHT - (visualViewport?.height ?? innerHeight);
  if (missing > 0) scrollBy(0, missing);
}

/**
 * In a small window, scrolls to the result of an input that has just arrived. Typing never moves the page.
 * `arrival` changes with each new input, and with the turn from a glance to decoding, and a paste into the input counts as one too.
 */
export function useResultInView(arrival: readonly unknown[], isSettled: boolean): void {
  const isDue = useRef(false);
  useLayoutEffect(() => {
    const listen = (event: Event): void => {
      const isPaste = event.type === 'paste' || (event as InputEvent).inputType === 'insertFromPaste';
      isDue.current = isPaste && !!(event.target as Element).closest?.('#source');
    };
    const listening = new AbortController();
    for (const type of ['paste', 'keydown', 'beforeinput'])
      addEventListener(type, listen, { capture: true, signal: listening.signal });
    return () => listening.abort();
  }, []);
  useLayoutEffect(() => {
    isDue.current = true;
  }, arrival);
  useLayoutEffect(() => {
    if (!isDue.current || !isSettled) return;
    isDue.current = false;
    reveal();
  });
}
