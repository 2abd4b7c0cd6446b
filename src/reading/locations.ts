/** Resolves a `schemaLocation` or a system identifier against the location of the document that has it: a URL, or the path of a file. */

/** A scheme has at least two characters, so that `C:` is a drive. */
const URL_START = /^[A-Za-z][A-Za-z0-9+.-]+:/;
const PATH_ROOT = /^(?:[A-Za-z]:)?[\\/]{1,2}/;

export function resolveLocation(reference: string, base: string): string {
  if (URL_START.test(reference)) return reference;
  if (reference === "") return base;
  if (URL_START.test(base)) {
    try {
      return new URL(reference, base).href;
    } catch {
      // A base such as `urn:a:b` has no folders.
      return reference;
    }
  }
  const path = unescapePath(reference);
  const folder = base.slice(0, Math.max(base.lastIndexOf("/"), base.lastIndexOf("\\")) + 1);
  return normaliseLocation(PATH_ROOT.test(path) ? path : folder + path);
}

/** A path with forward slashes, and without the `.` and `..` that can be taken out. A URL stays as it is. */
export function normaliseLocation(location: string): string {
  if (URL_START.test(location)) return location;
  const root = PATH_ROOT.exec(location)?.[0] ?? "";
  const segments: string[] = [];
  for (const segment of location.slice(root.length).split(/[\\/]/)) {
    if (segment === ".." && segments.length > 0 && segments.at(-1) !== "..") segments.pop();
    else if (segment !== "." && segment !== "" && (segment !== ".." || root === "")) segments.push(segment);
  }
  return root.replaceAll("\\", "/") + segments.join("/");
}

function unescapePath(reference: string): string {
  try {
    return decodeURI(reference);
  } catch {
    return reference;
  }
}
