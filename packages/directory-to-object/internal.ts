/**
 * What `@dirobj/object-to-directory` must share with this package. Not public: it may change in any release.
 *
 * @module
 */

// Errors, values and texts.
export {
  invalidArgument,
  ioError,
  nameSome,
  newWarning,
  printWarning,
  systemCode,
  systemError,
  throwAll,
} from "./errors/errors.ts";
export { Budget, DEFAULT_LIMITS } from "./errors/limits.ts";
export {
  contentKey,
  type Difference,
  diffValues,
  firstDifference,
  sameBytes,
  sameData,
  sameValue,
} from "./values/diff.ts";
export { groupBy } from "./values/group.ts";
export { isMarked, mark, markLike } from "./values/marks.ts";
export {
  asJsonNumber,
  hasSpellings,
  keysAsWritten,
  noteOrder,
  noteWritten,
  spellingOf,
  type Written,
  writtenAt,
} from "./values/spelling.ts";
export {
  copyValue,
  getOwn,
  isContainer,
  isIndexKey,
  isPlainObject,
  parsePointer,
  type PlainObject,
  setOwn,
  toPointer,
} from "./values/values.ts";
export { decode, encodingByBom, resolveEncoding, tryDecode } from "./text/encoding.ts";
export {
  countBelow,
  findConflictMarkers,
  type LinesMode,
  stripBom,
  textModeFor,
  textToLines,
  textToString,
  toLineFeeds,
} from "./text/text.ts";

// Running steps, on any runtime.
/** @internal Left out of the declarations, like the function itself. */
export { builtin } from "./runtime/runtime.ts";
export { isGranted, isWindows, platform, runtimeName, workingDirectory } from "./runtime/runtime.ts";
export { shared } from "./runtime/shared.ts";
export { Patience } from "./steps/patience.ts";
export {
  asyncOnly,
  atDepth,
  isThenable,
  type Maybe,
  runAsync,
  runSync,
  sliceIsOver,
  type Steps,
  wait,
  waitFor,
} from "./steps/steps.ts";

// Paths and the disk.
export {
  compileGlob,
  compileIgnore,
  describeUnrooted,
  matchEvery,
  matchSome,
  type PathTest,
  rootGlob,
} from "./paths/globs.ts";
export {
  childUrl,
  directoriesAbove,
  displayLocation,
  isInside,
  joinPath,
  type Location,
  relativeTo,
  splitPath,
  toPath,
  toUrl,
  toVirtualPath,
} from "./paths/locations.ts";
export { existingStatus, type Listed, type NodeType, refusedSize, type Status } from "./disk/disk.ts";
export { localDisk, realPathOf } from "./disk/local_disk.ts";
export { findRepository } from "./disk/repository.ts";

// The stored format, which both sides must agree on.
export { DATA_EXTENSIONS } from "./layout/extensions.ts";
export { compileExtraction, parseExtractRule } from "./layout/extraction.ts";
export { interleave } from "./layout/interleave.ts";
export {
  formatManifestHeader,
  formatManifestLine,
  hasNotes,
  type Manifest,
  MANIFEST_NAME,
  type ManifestLine,
  NOTE_FILES_LINE,
  type Notes,
  parseManifest,
} from "./layout/manifest.ts";
export {
  decodePathElement,
  encodePath,
  encodePathElement,
  escapeCharacter,
  escapeKey,
  foldName,
  hasExtension,
  hasLoneSurrogate,
  isIgnoredName,
  isRefusedByWindows,
  isReservedName,
  isSingleName,
  SETTINGS_NAME,
  stripExtension,
  stripLastExtension,
  unescapeStem,
} from "./layout/names.ts";
export { compareNatural, compareUnits, sortInSlices } from "./layout/order.ts";
export { Fingerprint, fingerprintAt, LARGEST_HASHED } from "./journal/fingerprint.ts";
export {
  checkNoLinks,
  HOW_TO_RECOVER,
  type InspectedMove,
  type Inspection,
  inspectJournal,
  isOverruled,
  isPartOf,
  isReplacement,
  undecided,
} from "./journal/inspect.ts";
export {
  findCommitted,
  hasJournal,
  isStorableName,
  isStorablePath,
  type Journal,
  listWorkers,
  type Move,
  readJournal,
  readWorkFile,
  WORK_FILES,
  WORK_NAME,
  workDirectory,
} from "./journal/journal.ts";
export { ABANDONED, hasEnded, ownerOf, ownPid, seemsRunning, workerName } from "./journal/owner.ts";

// Parsing, to check and patch what is written.
export { quietHost } from "./syntax/context.ts";
export { FormatNames } from "./syntax/format_names.ts";
export { checkFormat, openDocument, parseText } from "./syntax/parse.ts";
export { noteDocument, noteLike } from "./syntax/spelling.ts";
export { indexOfMember, recordsNode, scalarNode } from "./syntax/tree.ts";
export { guardCell } from "./formats/csv/guard.ts";
export type { TableNode } from "./formats/csv/table_node.ts";
export type { IniNode } from "./formats/ini/format.ts";
export { jsonFormat, jsonOutlineFormat } from "./formats/json/format.ts";
export type { MarkdownNode } from "./formats/markdown/format.ts";
export { findFrontMatter } from "./formats/markdown/front_matter.ts";
export type { TomlRoot, TomlStatement } from "./formats/toml/root.ts";
export type { YamlMember, YamlNode } from "./formats/yaml/node.ts";

// Reading a destination, and loading a tree for an edit.
export { newBuiltInReader } from "./readers/built_in_reader.ts";
export { newDiskSource } from "./readers/disk_reader.ts";
export { memoryTree } from "./readers/memory_reader.ts";
export { newOverlaySource } from "./readers/overlay_source.ts";
export type { Source } from "./readers/source.ts";
export { contributes, isBlank, isSpread, isUnread } from "./walk/assemble.ts";
export { comparePlaces, isNoteFile, noteFileOf, type Whereabouts, withNoteFiles } from "./layout/note_files.ts";
export { isSplit } from "./walk/configuration.ts";
export { findConflict } from "./walk/file_loaders.ts";
export { readConsistently } from "./walk/consistency.ts";
export { type Content, entriesIn, Entry } from "./walk/entry.ts";
export type { Focus } from "./walk/focus.ts";
export { mergeOptions } from "./walk/scope.ts";
export { type Layered, loadLayers } from "./load/layers.ts";
export { findValue, noSuchValue, skippedFor } from "./load/origins.ts";
export { CONFIGURE } from "./load/root.ts";
export { validate } from "./load/schema.ts";

// Snapshots.
export { withCallback } from "./snapshot/callbacks.ts";
export type { Attributes, Snapshot } from "./snapshot/model.ts";
export { anchoringOf } from "./syntax/anchors.ts";
export { mayHaveAnchors, needsAnchors } from "./walk/anchors.ts";
export { VirtualTree } from "./readers/virtual_tree.ts";
export { checkFitsInHeap, count, heapLimit, tooLargeForHeap } from "./syntax/memory.ts";
