import type { WithOptionalSignal } from "@dirobj/directory-to-object/interfaces";

/** Options of {@linkcode FileWriter.writeTextToFile}. */
export interface WriteTextToFileOptions extends WithOptionalSignal {
  /** The file's permission bits. */
  mode?: number | undefined;
}

/** Options of {@linkcode FileWriter.writeBinaryToFile}. */
export interface WriteBinaryToFileOptions extends WriteTextToFileOptions {}

/** Options of {@linkcode DirectoryCreator.createDirectory}. */
export interface DirectoryCreatorOptions extends WithOptionalSignal {
  /** Creates missing parents, and accepts a directory that exists. */
  recursive?: boolean | undefined;
  /** The directory's permission bits, before the umask is applied. */
  mode?: number | undefined;
}

/** A place that files can be written to. */
export interface FileWriter {
  /** Names the writer in messages. */
  readonly name: string;
  /** Creates or replaces a file with UTF-8 text. */
  writeTextToFile(url: URL, text: string, options?: WriteTextToFileOptions): Promise<void>;
  /** Creates or replaces a file with bytes. */
  writeBinaryToFile(url: URL, bytes: Uint8Array, options?: WriteBinaryToFileOptions): Promise<void>;
}

/** A place that directories can be created in. */
export interface DirectoryCreator {
  /** Names the creator in messages. */
  readonly name: string;
  /** Creates a directory. */
  createDirectory(url: URL, options?: DirectoryCreatorOptions): Promise<void>;
}

/** A writer that this package provides. It accepts paths as well as URLs, and also creates directories. */
export interface BuiltInWriter extends FileWriter, DirectoryCreator {
  /** Creates or replaces a file with UTF-8 text, atomically. */
  writeTextToFile(location: string | URL, text: string, options?: WriteTextToFileOptions): Promise<void>;
  /** Creates or replaces a file with bytes, atomically. */
  writeBinaryToFile(location: string | URL, bytes: Uint8Array, options?: WriteBinaryToFileOptions): Promise<void>;
  /** Creates a directory. */
  createDirectory(location: string | URL, options?: DirectoryCreatorOptions): Promise<void>;
}
