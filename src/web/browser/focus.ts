/**
 * A button that disappears when it is pressed would drop the focus to the body, and a keyboard user to the top of
 * the page. The part of the page that held it takes the focus instead.
 */
export function keepFocus(): void {
  let focused: Element | undefined;
  let part: HTMLElement | null | undefined;
  addEventListener('focusin', ({ target }) => {
    focused = target as Element;
    part = focused.closest('section');
  });
  new MutationObserver(() => {
    if (!focused || focused.isConnected || document.activeElement !== document.body) return;
    const heir = part?.isConnected ? part : document.querySelector('section');
    heir?.setAttribute('tabindex', '-1');
    heir?.focus({ preventScroll: true });
  }).observe(document.body, { childList: true, subtree: true });
}
