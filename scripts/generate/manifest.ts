/** Office wants a version of four numbers, and rereads functions.json at once only when it rises. */
export function withVersion(manifest: string, packageVersion: string): string {
  return manifest.replace(/<Version>.*<\/Version>/, `<Version>${packageVersion.replace(/[-+].*/, "")}.0</Version>`);
}
