/** Holds a page's animation frames back, as a busy machine does, and lets them go. */
import type { Page } from "playwright-core";

export const holdFrames = (page: Page) =>
  page.evaluate(() => {
    if (!window.gate) {
      const [request, cancel] = [requestAnimationFrame, cancelAnimationFrame];
      // A held frame has an id below 0, by which it can be cancelled until it runs.
      const held = new Map();
      let last = 0;
      window.requestAnimationFrame = (paint) => (gate.isShut ? held.set(--last, paint) && last : request(paint));
      window.cancelAnimationFrame = (id) => held.delete(id) || cancel(id);
      const run = (id) => (time) => {
        const paint = held.get(id);
        if (held.delete(id)) paint(time);
      };
      window.gate = { release: () => held.forEach((_, id) => request(run(id))) };
    }
    gate.isShut = true;
  });

/** @param frames How many to wait for. */
export const releaseFrames = (page: Page, frames = 0) =>
  page.evaluate(async (count) => {
    if (window.gate) Object.assign(gate, { isShut: false }).release();
    for (let frame = 0; frame < count; frame++) await new Promise(requestAnimationFrame);
  }, frames);
