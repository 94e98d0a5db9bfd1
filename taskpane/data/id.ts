/** Unique across sessions too, since workbooks keep it. */
export function newId(): string {
  return Date.now().toString(36) + Math.random().toString(36).slice(2, 6);
}
