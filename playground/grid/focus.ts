/** F6 and Ctrl+F6 move the focus from the grid to the pane to the toolbar, as in Excel on the web. Shift reverses. */
import { toDisposable, type IDisposable, type Injector } from "@univerjs/core";
import { ILayoutService } from "@univerjs/preset-sheets-core";
import "./focus.css";

const REGIONS = ["grid", "pane", "toolbar"];
const CONTROLS = "button, a[href], input, select, textarea, summary, [tabindex='0']";

export function focusKeys(injector: Injector): IDisposable {
  const stop = new AbortController();
  const options = { signal: stop.signal, capture: true };
  const lastFocused = new Map<string, HTMLElement>();
  let current = "grid";
  const unmark = (): void => document.querySelector(".focused-region")?.classList.remove("focused-region");

  /** Whether anything in it took the focus. */
  function enter(region: HTMLElement): boolean {
    if (region.id === "grid") {
      injector.get(ILayoutService).focus();
      return true;
    }
    return [lastFocused.get(region.id), ...region.querySelectorAll<HTMLElement>(CONTROLS)].some((control) => {
      control?.focus();
      return control === document.activeElement;
    });
  }

  function note({ target }: Event): void {
    const region = REGIONS.find((id) => target instanceof Node && document.getElementById(id)?.contains(target));
    if (region && region !== current) unmark();
    current = region ?? current;
    if (region && target === document.activeElement) lastFocused.set(region, target as HTMLElement);
  }

  function cycle(event: KeyboardEvent): void {
    if (event.key !== "F6" || event.altKey || document.querySelector("dialog:modal, [aria-modal='true']")) return;
    event.preventDefault();
    event.stopPropagation();
    const order = event.shiftKey ? [...REGIONS].reverse() : REGIONS;
    const next = order.indexOf(current) + 1;
    for (const id of [...order.slice(next), ...order.slice(0, next)]) {
      const region = document.getElementById(id);
      if (!region || !enter(region)) continue;
      unmark();
      current = id;
      return region.classList.add("focused-region");
    }
  }

  addEventListener("focusin", note, options);
  addEventListener("pointerdown", note, options);
  addEventListener("pointerdown", unmark, options);
  addEventListener("keydown", cycle, options);
  return toDisposable(() => {
    stop.abort();
    unmark();
  });
}
