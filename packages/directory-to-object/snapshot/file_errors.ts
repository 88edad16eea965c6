import { DirobjError } from "../errors/errors.ts";

/** The kinds of error that jsondir tells apart. Each is a `DirobjError` too. */
export class File {
  /** A node's `-type` is not a known type. */
  static readonly UnknownFileTypeException: typeof DirobjError = class extends DirobjError {};
  /** An entry of another type already exists at the path. */
  static readonly FileExistsException: typeof DirobjError = class extends DirobjError {};
  /** The path to read does not exist. */
  static readonly FileMissingException: typeof DirobjError = class extends DirobjError {};
  /** A link has no `-dest`. */
  static readonly MissingRequiredParameterException: typeof DirobjError = class extends DirobjError {};
  /** A node has an attribute or a child that its type does not allow. */
  static readonly IncorrectFileTypeException: typeof DirobjError = class extends DirobjError {};
}
