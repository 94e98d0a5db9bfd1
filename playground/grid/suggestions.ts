/**
 * Univer renews its list of functions only after a pause in typing, and the old list still takes Enter and Tab. So a
 * pause after `=SUM(C`, then `5)` and Enter, would turn C5 into a function. A list loses those keys once its name has ended.
 */
import { toDisposable, type IDisposable, type Injector } from "@univerjs/core";
import { IShortcutService, KeyCode } from "@univerjs/preset-sheets-core";

const LIST_COMMAND = "sheet.formula-embedding-editor.search_function.";
/** A little under Univer's pause of 300 ms. A list that opens sooner after a key was made before that key. */
const PAUSE_MS = 250;

export function freshSuggestions(injector: Injector): IDisposable {
  const stop = new AbortController();
  const options = { signal: stop.signal, capture: true };
  let nameEnded = -Infinity;
  const end = (): void => void (nameEnded = performance.now());
  addEventListener("paste", end, options);
  addEventListener("input", (event) => /^[a-z._]+$/i.test((event as InputEvent).data ?? "") || end(), options);

  const shortcuts = injector.get(IShortcutService);
  const register = shortcuts.registerShortcut.bind(shortcuts);
  shortcuts.registerShortcut = (shortcut): IDisposable => {
    const accepts = shortcut.binding === KeyCode.ENTER || shortcut.binding === KeyCode.TAB;
    if (!accepts || !shortcut.id.startsWith(LIST_COMMAND)) return register(shortcut);
    const opened = performance.now();
    return register({ ...shortcut, preconditions: () => opened - nameEnded > PAUSE_MS });
  };
  return toDisposable(() => stop.abort());
}
