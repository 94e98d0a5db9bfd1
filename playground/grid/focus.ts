/** F6 and Ctrl+F6 move the focus from the grid to the pane to the toolbar, as in Excel on the web. Shift reverses. */
import { toDisposable, type IDisposable, type Injector } from "@univerjs/core";
import { ILayoutService } from "@univerjs/preset-sheets-core";
import type { FWorkbook } from "@univerjs/sheets/facade";
import "./focus.css";

const REGIONS = ["grid", "pane", "toolbar"];
const CONTROLS = "button, a[href], input, select, textarea, summary, [tabindex='0']";

const regionOf = (target: EventTarget | null): string | undefined =>
  REGIONS.find((id) => target instanceof Node && document.getElementById(id)?.contains(target));

export function focusKeys(injector: Injector, book: FWorkbook): IDisposable {
  const stop = new AbortController();
  const options = { signal: stop.signal, capture: true };
  const lastFocused = new Map<string, HTMLElement>();
  let current = "grid";
  /** Where F6 or a click took the focus from an open entry, until the user moves it again. */
  let held: HTMLElement | null = null;
  const hold = (id = "grid"): void => {
    held = id !== "grid" && book.isCellEditing() ? document.getElementById(id) : null;
  };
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
    const region = regionOf(target);
    if (region && region !== current) unmark();
    current = region ?? current;
    if (region && target === document.activeElement) lastFocused.set(region, target as HTMLElement);
  }

  /** Univer's editor takes the focus again for two frames after an entry opens, and on a busy machine the user has left by then. */
  function onFocus(event: FocusEvent): void {
    if (!held || regionOf(event.target) !== "grid" || !book.isCellEditing()) return note(event);
    // Univer must not hear of it, or it would take the pane's keys for its own.
    event.stopPropagation();
    enter(held);
  }

  function onPointer(event: PointerEvent): void {
    hold(regionOf(event.target));
    note(event);
    unmark();
  }

  function onKey(event: KeyboardEvent): void {
    if (event.key === "Tab" || event.key === "F6") held = null;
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
      hold(id);
      return region.classList.add("focused-region");
    }
  }

  addEventListener("focusin", onFocus, options);
  addEventListener("pointerdown", onPointer, options);
  addEventListener("keydown", onKey, options);
  return toDisposable(() => {
    stop.abort();
    unmark();
  });
}
