/** office.js asks the host for it, and throws if the host has no such call. */
function officeTheme(): Partial<Office.OfficeTheme> | undefined {
  try {
    return Office.context.officeTheme;
  } catch {
    return undefined;
  }
}

/** Whether Office's theme is dark. A host that does not tell its theme is taken to be light, whatever the system's is. */
export function isOfficeDark(): boolean {
  // The background is what the pane stands against, and older hosts have no isDarkTheme.
  const channels = /^#?(\w\w)(\w\w)(\w\w)$/.exec(officeTheme()?.bodyBackgroundColor ?? "")?.slice(1);
  if (!channels) return false;
  return channels.reduce((sum, channel) => sum + parseInt(channel, 16), 0) / channels.length < 128;
}
