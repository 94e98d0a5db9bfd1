/** Holds a page's animation frames back, as a busy machine does, and lets them go. */
import type { Page } from "playwright-core";

export const holdFrames = (page: Page) =>
  page.evaluate(() => {
    if (window.wake) return;
    const { requestAnimationFrame, cancelAnimationFrame } = window;
    const held = [];
    window.requestAnimationFrame = (paint) => -held.push(paint);
    window.cancelAnimationFrame = (id) => (id < 0 ? delete held[-id - 1] : cancelAnimationFrame(id));
    window.wake = () => {
      Object.assign(window, { requestAnimationFrame, cancelAnimationFrame, wake: undefined });
      held.forEach((paint) => requestAnimationFrame(paint));
    };
  });

/** @param frames How many to wait for. */
export const releaseFrames = (page: Page, frames = 0) =>
  page.evaluate(async (count) => {
    window.wake?.();
    for (let frame = 0; frame < count; frame++) await new Promise(requestAnimationFrame);
  }, frames);
