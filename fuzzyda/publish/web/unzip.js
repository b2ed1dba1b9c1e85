// The files of a my-work.zip, also after it was unpacked and zipped again as a folder.

import { unzipSync } from "./fflate.js";
import { PROGRESS } from "./progress.js";

const COURSE_FOLDER = /^(notebooks|exercises|docs)\//;
const ADDED_BY_A_SYSTEM = /^(__MACOSX|__pycache__|\._.*|\.DS_Store|\.git|\.ipynb_checkpoints|\..*\.lock|Thumbs\.db|desktop\.ini)$/i;

// macOS writes UTF-8 without marking it, and writes a letter and its accent as two characters.
function decoded(name) {
  try {
    return decodeURIComponent(escape(name)).normalize();
  } catch {
    return name.normalize();
  }
}

// How many of the folders that all paths start with were put around the work.
function addedFolders(paths, zipName, isZippedAgain) {
  const [first = []] = paths, depths = [0];
  const isShared = (at) => paths.every((parts) => parts.length > at + 1 && parts[at] === first[at]);
  while (paths.length && isShared(depths.length - 1)) depths.push(depths.length);
  const has = (test) => (depth) => paths.some((parts) => test(parts.slice(depth).join("/")));
  // In a folder that has the name of one of the course's, the inner one is the course's.
  const known = depths.find(has((path) => path === PROGRESS)) ?? depths.findLast(has((path) => COURSE_FOLDER.test(path)));
  // Otherwise there are only files of the student's own, which may be in a folder of their own.
  const isAdded = (at) => /^my-work/.test(first[at]) || [zipName, first[at - 1]].includes(first[at]) || (!at && isZippedAgain);
  return known ?? depths.find((at) => at === depths.length - 1 || !isAdded(at));
}

// A list of [path, content].
export function unzipWork(content, fileName) {
  const entries = Object.entries(unzipSync(content));
  const files = entries
    .filter(([name]) => !/[\\/]$/.test(name))
    .map(([name, each]) => [decoded(name).split(/[\\/]/).filter((part) => !/^\.{0,2}$/.test(part)), each])
    .filter(([parts]) => parts.length && !parts.some((part) => ADDED_BY_A_SYSTEM.test(part)));
  // Download My Work writes no backslashes, and no entries for folders.
  const isZippedAgain = entries.some(([name]) => /\\|\/$|^__MACOSX/.test(name));
  const depth = addedFolders(files.map(([parts]) => parts), fileName.normalize().replace(/\.zip$/i, ""), isZippedAgain);
  return files.map(([parts, each]) => [parts.slice(depth).join("/"), each]);
}
